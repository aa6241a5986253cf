# @package _global_
# Beam search with the gap guide: for makespan, where jobs far outnumber machines.
defaults:
  - override /loop: beam
  - override /initialization: neh
  - override /guide: gap
stop: {seconds: 10}
