# DEAP's ordered crossover.
deap_ordered:
  _target_: deap.tools.cxOrdered
  rate: 0.8
