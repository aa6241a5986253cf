# Each parent is the best of a few drawn at random.
tournament:
  _target_: flowshop.operators.selection.tournament
  size: 2
