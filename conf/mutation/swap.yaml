# Each job may change places with a random other.
swap:
  _target_: flowshop.operators.mutation.swap.swap
  rate: 0.05  # for each job
