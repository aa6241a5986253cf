# @package _global_
# Your own stages in turn, each starting from the best so far.
defaults:
  - override /loop: chain
stages: [neh, ig]
