"""Reading text files that start with their numbers of jobs and machines, as published benchmarks do.

`finding` parts a file into a `block` for each instance, `layouts` tells how a block's rows are arranged, and
`reading` turns them into an instance.
"""
