# The best of parents and children.
best:
  _target_: flowshop.operators.replacement.best
  parents: true
  distinct: sequences  # or values, or none
  ties: first  # or shuffled
