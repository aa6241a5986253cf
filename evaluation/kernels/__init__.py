"""Compiled code that scores 32 candidate sequences at a time."""
