# @package _global_
# HGA with local search in every second generation.
defaults:
  - hga
loop:
  generational: {improve_every: 2}
