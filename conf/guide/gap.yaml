# The makespan bound, with ties broken by idle share.
gap:
  _target_: flowshop.operators.guide.gap
