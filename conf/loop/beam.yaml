# Beam search at growing widths.
beam:
  _target_: flowshop.pipelines.loops.beam.beam
  width: 32
  growth: 4
  megabytes: 2000
