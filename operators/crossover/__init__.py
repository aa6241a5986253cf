"""Crossovers, which make children of two parents. Rows 0 and 1 are a pair, then rows 2 and 3, and so on."""
