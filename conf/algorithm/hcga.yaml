# @package _global_
# Silva and Soma (2008): hybrid constructive genetic algorithm.
defaults:
  - override /loop: generational
  - override /initialization: partition
  - override /selection: groups
  - override /crossover: [partitioned]
  - override /mutation: [three_opt]
  - override /replacement: next_partition
population: 52
stop: {iterations: n}
