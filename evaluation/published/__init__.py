"""Public benchmarks: Taillard's instances, and best known values."""
