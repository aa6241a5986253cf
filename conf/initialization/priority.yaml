# Sort the jobs by the objective's own rule.
priority:
  _target_: flowshop.operators.initialization.neh.priority
