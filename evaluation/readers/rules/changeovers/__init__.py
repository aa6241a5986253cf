"""Changeover times: from lists and from-to matrices to a matrix for each machine."""
