"""Operators that build the first sequences."""
