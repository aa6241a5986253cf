"""A plant as a model for OR-Tools' CP-SAT. Importing its modules loads OR-Tools, which takes a while."""
