"""From files as people keep them to instances, line rules and saved orders.

files/                        a path as a `grid` of cells, within the `limits`
cells/                        what numbers and headings mean
tables/, sized/, structured/  the instances in a table, under a line of sizes, or in JSON
parts, choice                 all that a file holds, and the one that is wanted
line, rules/, start           the other files that a run reads
"""
