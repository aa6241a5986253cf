"""The kernels for lines. They score 32 candidates at a time, one in each lane of a vector.

They work on fronts and tails. A front says when each machine is free after some jobs. A tail says how long
some jobs take from each machine to the end. With both, an insertion is scored without timing the other jobs
again (Taillard, 1990).

step, rules/, costs      append one job to a front or put it before a tail, under the rules and the objective
table_layout             the room that the rules and the objective take in the jobs' table
scoring                  whole sequences
insertion, construction  one job at every position; NEH on many jobs
exchange                 moves that exchange two blocks of jobs
blocks, splicing         all such moves in turn; only those that an estimate favours
evaluator, custom_calls  hand the candidates to a plant's kernels or to a user's function instead
moves, ranking           change one sequence; keep the best of many
random_numbers           a generator that kernels can use
"""
