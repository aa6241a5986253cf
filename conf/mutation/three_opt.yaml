# One sweep of 3-opt on the best child.
three_opt:
  _target_: flowshop.operators.mutation.three_opt.three_opt
  best: 1
  reach: 100
