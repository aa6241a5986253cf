# Partially mapped: swap the mate's middle block in (PM).
pmx:
  _target_: flowshop.operators.crossover.pmx.pmx
  rate: 1.0
  cuts: random  # or fixed
