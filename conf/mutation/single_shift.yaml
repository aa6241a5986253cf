# Move one random job elsewhere.
single_shift:
  _target_: flowshop.operators.mutation.shift.single_shift
  rate: 1.0
