# Move several random jobs in turn.
multi_shift:
  _target_: flowshop.operators.mutation.shift.multi_shift
  rate: 1.0
  most: n
