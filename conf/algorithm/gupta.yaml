# @package _global_
# Gupta (1971): sort by an index of adjacent times.
defaults:
  - override /loop: construct
  - override /initialization: gupta
