"""A document on standard output, without its plots."""

import re

from rich import box
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text

from flowshop.pipelines.study.documents.model import Document, Heading, Table

_WIDTH_OF_A_LOG = 160


def show(document: Document) -> None:
    """Print a document's text and tables. A table that is too wide is split by columns."""
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = _WIDTH_OF_A_LOG
    console.print(_text(document.title, "bold"), soft_wrap=True)
    for block in document.blocks:
        if isinstance(block, str):
            console.print(_text(block), soft_wrap=True)
        elif isinstance(block, Heading):
            console.print()
            console.print(_text(block.text, "bold underline"), soft_wrap=True)
        elif isinstance(block, Table):
            console.print()
            console.print(_text(block.caption, "italic"), soft_wrap=True)
            for columns in block.parts(_widths(block), console.width):
                console.print(_table(block, columns))
                console.print()


def _widths(table: Table) -> list[int]:
    """Return the width that each column needs, given that its heading may wrap."""
    return [
        3 + max([*(len(row[column]) for row in table.rows), *(min(len(word), 24) for word in name.split())])
        for column, name in enumerate(table.header)
    ]


def _table(table: Table, columns: list[int]) -> RichTable:
    """Return some of a table's columns for rich to print. A column of numbers never wraps them."""
    shown = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in columns:
        if column < table.labels:
            shown.add_column(_text(table.header[column]), overflow="fold")
        else:
            widest = max((len(row[column]) for row in table.rows), default=0)
            shown.add_column(_text(table.header[column]), justify="right", overflow="fold", min_width=widest)
    for index, row in enumerate(table.rows):
        shown.add_row(
            *(_text(row[column], "bold" if (index, column) in table.best else "") for column in columns)
        )
    return shown


def _text(text: str, style: str = "") -> Text:
    """Return text in which neither rich's markup nor a terminal's control characters have any effect."""
    return Text(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", text), style)
