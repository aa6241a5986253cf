# Move every block of every member to every place.
k_insert:
  _target_: flowshop.operators.restart.k_insert
  distinct: sequences  # or values, or none
  ties: first  # or shuffled
