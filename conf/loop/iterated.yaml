# Perturb one sequence, improve it, and accept or reject it.
iterated:
  _target_: flowshop.pipelines.loops.iterated.iterated
