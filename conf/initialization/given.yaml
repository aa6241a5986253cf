# The warm start, or else the order of the file.
given:
  _target_: flowshop.operators.initialization.basic.given
