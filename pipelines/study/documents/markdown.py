"""A document as Markdown, with its plots as files beside it."""

import re

from tabulate import tabulate

from flowshop.pipelines.study.documents.model import Block, Document, Heading, Plot, Table


def render_markdown(document: Document) -> str:
    """Return the document's text. It links each plot as NAME.svg."""
    return "\n\n".join([f"# {escape(document.title)}", *map(_block, document.blocks)]) + "\n"


def escape(text: str) -> str:
    r"""Return text on one line, in which nothing is read as Markdown, HTML or mathematics.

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
    if isinstance(block, Table):
        cells = block.shown(escape, "**%s**")
        table = tabulate(cells, "firstrow", "pipe", disable_numparse=True, colalign=block.sides())
        return f"{escape(block.caption)}\n\n{table}"
    return escape(block)
