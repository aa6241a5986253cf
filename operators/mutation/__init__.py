"""Mutations, which change single sequences, whether or not that improves them."""
