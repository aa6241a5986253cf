# @package _global_
# The default solver.
defaults:
  - ig
