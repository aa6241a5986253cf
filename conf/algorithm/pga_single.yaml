# @package _global_
# Partheno-genetic algorithm with the single-point shift, for limited waiting times.
defaults:
  - override /loop: generational
  - override /initialization: neh
  - override /selection: everyone
  - override /mutation: [single_shift]
  - override /replacement: best
loop:
  generational: {fill: copies}
replacement:
  best: {distinct: none}
population: n
stop: {iterations: 200}
