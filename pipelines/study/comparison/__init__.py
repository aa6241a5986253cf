"""`flowshop compare`: make tables, significance tests and plots from tracked runs.

- `runs` reads an experiment into a table, and `grouping` splits that into runs that can be compared.
- `section` holds one such group, from which `tables` and `plots` are made.
- `command` puts the document together.
"""
