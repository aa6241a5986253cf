"""The search loops, which the option `loop` chooses. `base` says what a loop is.

- `construct` builds one sequence, and `iterated` perturbs and improves one.
- `generational`, with its steps in `generation`, is every genetic algorithm. `island` runs it on several
  populations, and `swarm` is particle swarm optimisation.
- `beam`, `exact`, `tour`, `anneal` and `cp` each drive an engine of `operators.engines`.
- `chain`, `portfolio` and `relaxed` run other algorithms as their stages. So does `fronts`, under several
  objectives.
"""
