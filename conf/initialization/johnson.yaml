# Johnson's rule, on the two halves of the line.
johnson:
  _target_: flowshop.operators.initialization.rules.johnson
