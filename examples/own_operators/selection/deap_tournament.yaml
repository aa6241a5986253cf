# DEAP's tournament.
deap_tournament:
  _target_: deap.tools.selTournament
  tournsize: 3
