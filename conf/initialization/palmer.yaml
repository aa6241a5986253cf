# Palmer's slope index.
palmer:
  _target_: flowshop.operators.initialization.rules.palmer
