# @package _global_
# HGA with local search in every third generation.
defaults:
  - hga
loop:
  generational: {improve_every: 3}
