# A fresh population that opens with the next job.
next_partition:
  _target_: flowshop.operators.replacement.next_partition
