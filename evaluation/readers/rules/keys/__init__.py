"""A function for each `line.*` key, from its value to its rule. `rules/line.py` lists them."""
