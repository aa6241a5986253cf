# @package _global_
# Nawaz, Enscore and Ham (1983): construction by insertion.
defaults:
  - override /loop: construct
  - override /initialization: neh
