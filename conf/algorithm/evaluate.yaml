# @package _global_
# Score `start`, or else the order of the file.
defaults:
  - override /loop: construct
  - override /initialization: given
