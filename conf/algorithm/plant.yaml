# @package _global_
# What auto runs in a plant: annealing, CP-SAT on small shops, and the plain line's solvers where they serve.
defaults:
  - override /loop: portfolio
stages:
  - anneal stop.seconds=null
  - relaxed stop.seconds=null
  - cp stop.seconds=null
loop:
  portfolio:
    growth: 10
    shares:
      anneal: 1
      relaxed: 5
      cp: 1000/n/n/n*5/m
stop: {seconds: 10}
