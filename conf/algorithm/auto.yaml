# @package _global_
# The default solver: branch and bound, two beams and iterated greedy take turns.
defaults:
  - override /loop: portfolio
stages:
  - tour stop.seconds=null
  - neh initialization.neh.effort=n*m/100000
  - exact stop.seconds=null local_search=[]
  - beam stop.seconds=null loop.beam.megabytes=190
  - beam_gap stop.seconds=null loop.beam.megabytes=190
  - ig stop.seconds=null
loop:
  portfolio:
    in_plants: plant
    shares:
      tour: 100
      exact: 1+300/n
      beam: 5
      beam_gap: 140*n/m/m/m
      ig: 0.3+80/n
stop: {seconds: 10}
