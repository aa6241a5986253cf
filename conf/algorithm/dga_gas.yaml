# @package _global_
# DGA, restarted by k-swap.
defaults:
  - dga_gais
  - override /restart: [k_swap]
