"""`flowshop reproduce`: a paper's experiments as conf/reproduce declares them, beside its figures."""
