# Insert the jobs one by one at their best positions (NEH).
neh:
  _target_: flowshop.operators.initialization.neh.neh
  effort: null
