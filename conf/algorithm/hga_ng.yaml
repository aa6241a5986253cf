# @package _global_
# HGA with plain SJOX, without the artificial chromosome.
defaults:
  - hga
  - override /crossover: [sjox]
