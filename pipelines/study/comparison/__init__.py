"""`flowshop compare`: from tracked runs to tables, significance tests and plots."""
