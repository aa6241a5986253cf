# Let the stages take turns, sharing the best sequence.
portfolio:
  _target_: flowshop.pipelines.loops.portfolio.portfolio
  shares: {}
  growth: 3
  in_plants: null
