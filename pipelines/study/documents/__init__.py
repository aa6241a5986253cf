"""Documents of text, tables and plots, which are built once and written in several formats.

- `model` has a document's parts, and `drawing` the style of its plots.
- `terminal`, `markdown` and `latex` render it.
- `files` makes all its files, HTML and CSV too, and saves them to a folder and to MLflow.
"""
