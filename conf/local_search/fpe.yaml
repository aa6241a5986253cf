# Swap each job with each later one, keeping gains (FPE).
fpe:
  _target_: flowshop.operators.local_search.fpe.fpe
  repeat: true
