"""What an operator is written with: the types of its parameters, and a sample for its examples."""
