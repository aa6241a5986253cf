# Parents and children survive by their fronts, then by crowding distance.
nsga2:
  _target_: flowshop.operators.replacement.nsga2
