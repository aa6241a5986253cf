"""A schedule's violations and values. Nothing here shares code with the kernels, so it can check them.

line     the earliest timetable of a job order on a plain line
plant    a plant's timetable, held against every rule
rules    the operations that break each rule
values   the value of a timetable under each objective
"""
