# @package _global_
# GAH: a genetic improvement of the CDS sequence.
defaults:
  - gah_palmer
  - override /initialization: cds
