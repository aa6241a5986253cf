# @package _global_
# HGA without local search.
defaults:
  - hga
  - override /local_search: []
