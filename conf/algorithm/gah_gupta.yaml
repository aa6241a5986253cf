# @package _global_
# GAH: a genetic improvement of Gupta's sequence.
defaults:
  - gah_palmer
  - override /initialization: gupta
