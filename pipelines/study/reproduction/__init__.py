"""`flowshop reproduce`: a paper's experiments, as declared in conf/reproduce, beside its figures."""
