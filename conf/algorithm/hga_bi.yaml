# @package _global_
# HGA with local search on the better of each two children.
defaults:
  - hga
loop:
  generational: {improve: better}
