# @package _global_
# Particle swarm with a neighbourhood search on its best.
defaults:
  - pso
  - override /local_search: [vns]
