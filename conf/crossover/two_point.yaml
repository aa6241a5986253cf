# Keep both ends; the middle takes the mate's order (2P).
two_point:
  _target_: flowshop.operators.crossover.order.two_point
  rate: 1.0
  cuts: random  # or fixed
  keep: ends  # or middle, or mixed
