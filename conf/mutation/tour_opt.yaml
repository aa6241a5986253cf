# 3-opt on the best child as a salesman's tour, by how well neighbours fit.
tour_opt:
  _target_: flowshop.operators.mutation.tour_opt.tour_opt
  best: 1
