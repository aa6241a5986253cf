# @package _global_
# The default solver: branch and bound, two beams and iterated greedy take turns.
defaults:
  - override /loop: portfolio
stages:
  - tour stop.seconds=null
  - neh
  - exact stop.seconds=null local_search=[] loop.exact.give_way=true
  - beam stop.seconds=null loop.beam.megabytes=250
  - beam stop.seconds=null loop.beam.megabytes=250 guide=gap
  - ig stop.seconds=null
loop:
  portfolio:
    shares: {tour: 30, exact: 2, beam: 4, ig: 1}
stop: {seconds: 10}
