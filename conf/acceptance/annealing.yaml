# Accept a loss by chance, at a falling temperature.
annealing:
  _target_: flowshop.operators.acceptance.annealing
  first: 2.0
  last: 0.2
  steps: 20000  # unless stop.iterations is set
