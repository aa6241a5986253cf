# Gupta's index.
gupta:
  _target_: flowshop.operators.initialization.rules.gupta
