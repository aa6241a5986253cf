# Idle time and work, weighed by how likely each machine is to be critical.
path:
  _target_: flowshop.operators.guide.path
  weight: 1
  strain: 1
  ambition: 0.3
  jitter: 0.1
