# DEAP's partially matched crossover.
deap_pmx:
  _target_: deap.tools.cxPartialyMatched
  rate: 0.8
