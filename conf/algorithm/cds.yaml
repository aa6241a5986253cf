# @package _global_
# Campbell, Dudek and Smith (1970): the best of m - 1 Johnson orders.
defaults:
  - override /loop: construct
  - override /initialization: cds
