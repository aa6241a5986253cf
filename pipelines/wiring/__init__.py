"""From a configuration to a loop and a DEAP toolbox, whoever wrote the operators."""
