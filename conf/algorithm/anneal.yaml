# @package _global_
# Annealing for plants: of the sequence, and then of each machine's own order.
defaults:
  - override /loop: anneal
  - override /initialization: [given, priority, johnson, palmer]
stop: {seconds: 10}
