"""The kernels for plants: lines with parallel machines, skipped stages, transport, shifts or no idle time.

A plant's schedules do not follow from one front that moves down the line, so it has kernels of its own.

rules, hours, making   the rules as the arrays of a `Plant`
placing                one operation on one machine
staged, tied           a timetable stage by stage, or with blocking or waiting limits between the stages
lanes, scoring         32 sequences at once on identical machines; the values of sequences in any plant
mirror                 the same plant with time running backwards
timetable              a timetable for Python
"""
