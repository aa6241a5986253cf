# @package _global_
# GAH: a genetic improvement of Palmer's sequence.
defaults:
  - override /loop: generational
  - override /initialization: palmer
  - override /selection: roulette
  - override /crossover: [one_point]
  - override /mutation: [swap]
  - override /replacement: elitist
crossover:
  one_point: {rate: 0.6}
population: 20
stop: {iterations: 500}
