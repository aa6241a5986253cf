"""Reading JSON, by turning it into the tables that the other readers know.

document, keys    parsing, and what the keys of an object mean
tabulation        the one converter from JSON values to rows of cells
finding, stages   the instances in a document, and times that are nested by job, stage and machine
instance_table    an instance as a table, with the `metadata` that stands beside its times
side_tables       the changeovers, machines, shifts or waiting limits in a document
"""
