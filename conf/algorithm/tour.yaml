# @package _global_
# No-wait makespan as a travelling salesman problem.
defaults:
  - override /loop: tour
  - override /initialization: given
stop: {seconds: 10}
