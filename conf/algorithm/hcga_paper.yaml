# @package _global_
# HCGA as its tables show it: 3-opt works on distances between jobs, and only its result is scored.
defaults:
  - hcga
  - override /mutation: [tour_opt]
