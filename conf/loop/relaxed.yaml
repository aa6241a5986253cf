# Run the stages on a plant without its transport and shifts.
relaxed:
  _target_: flowshop.pipelines.loops.relaxed.relaxed
