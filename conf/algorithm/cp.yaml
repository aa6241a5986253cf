# @package _global_
# Constraint programming by OR-Tools' CP-SAT: proofs for small plants.
defaults:
  - override /loop: cp
  - override /initialization: [given, priority]
stop: {seconds: 10}
