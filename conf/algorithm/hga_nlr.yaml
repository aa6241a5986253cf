# @package _global_
# HGA from a random population, without LR.
defaults:
  - hga
  - override /initialization: random
