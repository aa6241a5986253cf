# Search tours of the no-wait delay matrix.
tour:
  _target_: flowshop.pipelines.loops.tour.tour
  neighbours: 8
  temperature: 0.05
