# Build a sequence, and improve it once.
construct:
  _target_: flowshop.pipelines.loops.construct.construct
