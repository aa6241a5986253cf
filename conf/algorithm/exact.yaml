# @package _global_
# Branch and bound: raises the lower bound until it meets the best sequence.
defaults:
  - override /loop: exact
  - override /initialization: neh
  - override /local_search: [insertion]
stop: {seconds: 10}
