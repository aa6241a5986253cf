# Select, mate, mutate, improve and replace a population.
generational:
  _target_: flowshop.pipelines.loops.generational.generational
