# Select, mate, mutate, improve and replace a population.
generational:
  _target_: flowshop.pipelines.loops.generational.generational
  fill: random  # or copies
  mutate: children  # or members
  improve: all  # or better, or random
  improve_every: 1
  restart_after: 2
  converge: false
