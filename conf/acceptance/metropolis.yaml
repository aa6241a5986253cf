# Accept a loss by chance, at a constant temperature.
metropolis:
  _target_: flowshop.operators.acceptance.metropolis
  temperature: 0.7
