# The children take over, but for the best members.
elitist:
  _target_: flowshop.operators.replacement.elitist
  elite: 1
