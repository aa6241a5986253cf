"""A document as Markdown, with its plots as files beside it."""

import re

from flowshop.pipelines.study.documents.model import Block, Document, Heading, Plot, Table


def render_markdown(document: Document) -> str:
    return "\n\n".join([f"# {escape(document.title)}", *map(_block, document.blocks)]) + "\n"


def escape(text: str) -> str:
    r"""
    >>> print(escape("<b>a|b</b> $x^$ _pga_single_"))
    &lt;b>a\|b&lt;/b> \$x^\$ \_pga_single\_
    """
    text = re.sub(r"[\\`*\[\]|$~#]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))
    return text.replace("&", "&amp;").replace("<", "&lt;")


def _block(block: Block) -> str:
    if isinstance(block, Heading):
        return f"## {escape(block.text)}"
    if isinstance(block, Plot):
        return f"![{escape(block.caption)}]({block.name}.svg)"
    return _table(block) if isinstance(block, Table) else escape(block)


def _table(table: Table) -> str:
    rule = ["---" if column < table.labels else "--:" for column in range(len(table.header))]
    body = [
        [
            f"**{escape(cell)}**" if (at, column) in table.best else escape(cell)
            for column, cell in enumerate(row)
        ]
        for at, row in enumerate(table.rows)
    ]
    lines = (f"| {' | '.join(row)} |" for row in [list(map(escape, table.header)), rule, *body])
    return "\n".join([escape(table.caption), "", *lines])
