# @package _global_
# Tasgetiren, Liang, Sevkli and Gencyilmaz (2007): particle swarm, without local search.
defaults:
  - override /loop: swarm
  - override /initialization: random
objective: flowtime
population: 2*n
stop: {iterations: 500}
