# The best of m - 1 Johnson orders (CDS).
cds:
  _target_: flowshop.operators.initialization.rules.cds
