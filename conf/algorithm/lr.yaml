# @package _global_
# Liu and Reeves (2001): LR(n/m), construction for total flowtime.
defaults:
  - override /loop: construct
  - override /initialization: lr
objective: flowtime
