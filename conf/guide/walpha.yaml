# The makespan bound, plus each machine's idle share.
walpha:
  _target_: flowshop.operators.guide.walpha
  weight: 1
