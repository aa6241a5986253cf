# Parents drawn uniformly.
random:
  _target_: flowshop.operators.selection.uniform
