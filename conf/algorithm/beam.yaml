# @package _global_
# Libralesso, Focke, Secardin and Jost (2022): iterative beam search, here with a guide of our own.
defaults:
  - override /loop: beam
  - override /initialization: neh
  - override /guide: path
stop: {seconds: 10}
