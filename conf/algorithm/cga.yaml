# @package _global_
# The classic genetic algorithm that the HGA paper compares with.
defaults:
  - override /loop: generational
  - override /initialization: random
  - override /selection: random
  - override /crossover: [two_point]
  - override /mutation: [single_shift]
  - override /replacement: best
objective: flowtime
crossover:
  two_point: {rate: 0.8}
mutation:
  single_shift: {rate: 0.02}
population: 50
stop: {stall: 6, seconds: 5*n*m}
