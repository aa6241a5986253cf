"""What runs the operators."""
