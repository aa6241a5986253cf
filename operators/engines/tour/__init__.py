"""No-wait makespan as a travelling salesman problem: the delay matrix, and a search for short tours."""
