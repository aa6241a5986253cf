# The best rotation of each sequence.
best_rotation:
  _target_: my_operators.best_rotation
