"""Files that start with their size, as benchmarks do."""
