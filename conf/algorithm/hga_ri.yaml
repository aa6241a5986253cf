# @package _global_
# HGA with local search on a random one of each two children.
defaults:
  - hga
loop:
  generational: {improve: random}
