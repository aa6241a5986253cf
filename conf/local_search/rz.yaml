# Move each job in turn to its best position (RZ).
rz:
  _target_: flowshop.operators.local_search.rz.rz
  repeat: true
