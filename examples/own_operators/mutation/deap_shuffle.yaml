# DEAP's shuffle.
deap_shuffle:
  _target_: deap.tools.mutShuffleIndexes
  indpb: 0.02
