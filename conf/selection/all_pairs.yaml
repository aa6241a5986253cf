# Every two members mate once.
all_pairs:
  _target_: flowshop.operators.selection.all_pairs
