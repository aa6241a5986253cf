# Random sequences.
random:
  _target_: flowshop.operators.initialization.basic.random
