# The first quarter mates with all of the second, the third with the fourth.
groups:
  _target_: flowshop.operators.selection.groups
