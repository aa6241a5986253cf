# SJOX that also keeps what the elite votes for, one vote each.
smgs_sjox:
  _target_: flowshop.operators.crossover.sjox.wsmgs_sjox
  rate: 1.0
  cuts: random  # or fixed
  elite: 0.6
  weighted: false
