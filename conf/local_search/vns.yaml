# Perturb, then descend by random shifts and swaps (VNS).
vns:
  _target_: flowshop.operators.local_search.vns.vns
  trials: n*(n-1)
