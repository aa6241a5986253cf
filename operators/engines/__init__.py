"""The larger search methods, which the loops in `pipelines.loops` drive.

- `tree` has beam search, and branch and bound.
- `iterated_greedy` runs that algorithm's three operators in one kernel.
- `tour` solves no-wait makespan and total changeover as a travelling salesman problem.
- `pareto` has local search under several objectives.
- `plant` has simulated annealing for shops with parallel machines, shifts and the like.
- `constraints` has a constraint programming model for CP-SAT.
"""
