# @package _global_
# DGA, restarted by k-insert.
defaults:
  - dga_gais
  - override /restart: [k_insert]
