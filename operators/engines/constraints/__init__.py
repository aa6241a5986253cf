"""Constraint programming with OR-Tools' CP-SAT, for lines and plants alike.

The model holds every schedule that the rules allow and that beats the best one known. So CP-SAT either finds
a better schedule, or proves that there is none.

- `horizon` finds how late each job can end in such a schedule, which keeps the model small.
- `model` builds the variables and constraints, and reads a solution back.
- `solving` calls the solver, and passes its schedules and bounds to the search.

`pipelines.loops.cp` drives them. Importing `model` or `solving` loads OR-Tools, which takes a while.
"""
