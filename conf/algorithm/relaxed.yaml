# @package _global_
# The default solver on the line without its transport and shifts.
defaults:
  - override /loop: relaxed
stages: [auto stop.seconds=null]
stop: {seconds: 10}
