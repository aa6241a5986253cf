# One point, but jobs that the parents have in common stay (SJOX).
sjox:
  _target_: flowshop.operators.crossover.sjox.sjox
  rate: 1.0
  cuts: random  # or fixed
