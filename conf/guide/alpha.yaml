# The bound or cost so far, plus idle time that fades as the sequence fills.
alpha:
  _target_: flowshop.operators.guide.alpha
  weight: 1
