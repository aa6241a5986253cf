# @package _global_
# Johnson (1954): optimal for makespan on two machines.
defaults:
  - override /loop: construct
  - override /initialization: johnson
