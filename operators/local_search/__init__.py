"""Operators that improve sequences and never worsen them."""
