# @package _global_
# Palmer (1965): sort by slope index.
defaults:
  - override /loop: construct
  - override /initialization: palmer
