# @package _global_
# Deb, Pratap, Agarwal and Meyarivan (2002): NSGA-II, for the front of several objectives.
defaults:
  - override /loop: generational
  - override /initialization: random
  - override /selection: crowded
  - override /crossover: [two_point]
  - override /mutation: [single_shift]
  - override /replacement: nsga2
objective: [makespan, flowtime]
crossover:
  two_point: {rate: 0.9}
population: 100
stop: {iterations: 500}
