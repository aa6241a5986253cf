# Differences and sums of job numbers, repaired: four children.
partitioned:
  _target_: flowshop.operators.crossover.partitioned.partitioned
  rate: 1.0
