# @package _global_
# A genetic algorithm of built-in, DEAP's and your own operators.
defaults:
  - override /loop: generational
  - override /initialization: neh
  - override /selection: deap_tournament
  - override /crossover: [deap_ordered, two_point]
  - override /mutation: [reverse]
  - override /local_search: [best_rotation]
  - override /replacement: best
population: 20
stop: {iterations: 30}
