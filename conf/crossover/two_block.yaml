# The middle block before or after the other jobs: eight children (2B).
two_block:
  _target_: flowshop.operators.crossover.order.two_block
  rate: 1.0
  cuts: random  # or fixed
