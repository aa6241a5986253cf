# Exchange every two equal blocks of every member.
k_swap:
  _target_: flowshop.operators.restart.k_swap
  distinct: sequences  # or values, or none
  ties: first  # or shuffled
