# Keep the jobs before a cut; the rest take the mate's order (1P).
one_point:
  _target_: flowshop.operators.crossover.order.one_point
  rate: 1.0
  cuts: random  # or fixed
  keep: head  # or tail, or mixed
