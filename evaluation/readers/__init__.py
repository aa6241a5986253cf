"""From files as people keep them to instances, line rules and saved orders.

files                          bytes and text, within the limits
delimited, workbook            text or a sheet as a `grid` of cells
sized, structured, tables      the instances in a grid or in JSON; `parts` lists them and picks one
wide, operations               a table as an instance, with `orientation`, `totals`, `roles` and `records`
cells, quantities, vocabulary  what numbers and headings mean
line, waits, setups, start     the other files that a run reads
"""
