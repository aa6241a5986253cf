"""Many runs: sweeps, comparisons of tracked runs, and the papers' experiments."""
