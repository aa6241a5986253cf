# The best rotations of nearest-neighbour chains (PopInic).
pop_inic:
  _target_: flowshop.operators.initialization.pop_inic.pop_inic
  idle: chain  # or pair
