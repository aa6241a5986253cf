# Append jobs by an index of idle time and flowtime: LR(x).
lr:
  _target_: flowshop.operators.initialization.lr.lr
  starts: n/m
