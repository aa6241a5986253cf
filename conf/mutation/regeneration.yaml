# Graft in runs of jobs from the best sequence so far.
regeneration:
  _target_: flowshop.operators.mutation.regeneration.regeneration
  rate: 1.0
  lengths: random  # or all
