# @package _global_
# DGA, restarted by k-swap and then k-insert.
defaults:
  - dga_gais
  - override /restart: [k_swap, k_insert]
