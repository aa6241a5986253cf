"""From the `line.*` keys, and the side tables that they name, to the rules of a shop.

line, reading           the keys, and the order in which they are read
keys/                   each key's reader, from its value to its rule
layout_draft            the stages and machines, which the first keys regroup and the others refer to
settings                lists and values by name, as they are typed for a key
table_files, grids      the file or the workbook's own sheets that a key's tables are in
machine_table, shift_table, waits, changeovers/    what each kind of table means
hours/                  working hours, from their texts and rows to calendars

`readers/side_tables/` finds the tables, and knows their headings.
"""
