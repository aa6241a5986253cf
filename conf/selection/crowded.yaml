# Tournaments by dominance, then by crowding distance.
crowded:
  _target_: flowshop.operators.selection.crowded
