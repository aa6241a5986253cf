# Every member once.
everyone:
  _target_: flowshop.operators.selection.everyone
