"""Text, tables and plots, written once and shown in a terminal, Markdown, LaTeX, CSV or HTML."""
