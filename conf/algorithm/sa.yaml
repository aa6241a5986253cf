# @package _global_
# Simulated annealing on random shifts, the rival in the HCGA paper.
defaults:
  - override /loop: iterated
  - override /initialization: random
  - override /mutation: [single_shift]
  - override /acceptance: annealing
stop: {iterations: 20000}
