# The best children replace everyone.
best_children:
  _target_: flowshop.operators.replacement.best
  parents: false
  distinct: sequences  # or values, or none
  ties: first  # or shuffled
