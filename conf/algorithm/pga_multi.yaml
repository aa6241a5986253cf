# @package _global_
# Partheno-genetic algorithm with the multi-point shift.
defaults:
  - pga_single
  - override /mutation: [multi_shift]
