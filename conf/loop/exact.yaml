# Depth-first branch and bound against a rising target.
exact:
  _target_: flowshop.pipelines.loops.exact.exact
