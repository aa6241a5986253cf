"""Operators that make children of two parents. Consecutive rows are mates, and so are their children."""
