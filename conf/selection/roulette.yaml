# A roulette wheel that favours low cost.
roulette:
  _target_: flowshop.operators.selection.roulette
  fitness: margin  # to the worst member; or inverse, of the cost
