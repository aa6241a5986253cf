# Run the stages one after another.
chain:
  _target_: flowshop.pipelines.loops.chain.chain
  pass_on: true
