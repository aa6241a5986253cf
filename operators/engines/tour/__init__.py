"""No-wait makespan and total changeover, as an asymmetric travelling salesman problem.

If no job may wait, the time from one job's start to the next one's depends on those two jobs alone. So the
jobs are cities, those delays are distances, and the makespan is the length of a tour. The same holds for the
total changeover time.

- `delays` computes the distances, and a lower bound from the assignment problem.
- `or_opt` searches for a short tour by iterated local search.

`pipelines.loops.tour` drives them.
"""
