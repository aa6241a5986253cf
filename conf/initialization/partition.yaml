# Four groups of sequences that share their first job.
partition:
  _target_: flowshop.operators.initialization.partition.partition
