# @package _global_
# Zhang, Li and Wang (2009): hybrid genetic algorithm for total flowtime.
defaults:
  - override /loop: generational
  - override /initialization: lr
  - override /selection: random
  - override /crossover: [wsmgs_sjox]
  - override /mutation: [single_shift]
  - override /local_search: [rz, fpe]
  - override /replacement: best
objective: flowtime
mutation:
  single_shift: {rate: 0.02}
population: 50
stop: {stall: 6, seconds: 5*n*m}
