"""Operators that change sequences without regard to others."""
