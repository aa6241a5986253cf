"""One reader for every table beside the orders. A new kind of table is a new schema in `schemas.py`.

schema, schemas, cell_types   what a kind of table has: fields, their words, cell types and a key
words, words.csv              the words of headings, sheet names and cells, in many languages
reader                        from grids to the tables in them, in one of the forms below
lists, headings, leftovers    a list with a row for each record; its columns; what it does not use
square_matrix, loose_matrix   a from-to matrix; a matrix of jobs by machines, whose labels may be missing
sheets                        which kind of table a sheet of a workbook holds
log                           how each table was understood, for `flowshop inspect`

What the tables mean for a shop is in `readers/rules/`.
"""
