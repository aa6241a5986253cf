"""Render a document's tables as LaTeX, for a paper that loads booktabs. Its text becomes comments.

No other package is assumed, so tables cannot be scaled or span pages. Long names are wrapped or replaced by
short keys, and a table that would still leave the page is cut into several.
"""

import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from anyascii import anyascii
from tabulate import tabulate

from flowshop.pipelines.study.documents.model import Document, Heading, Table

_WIDTH, _HEIGHT = 68, 32  # in letters and lines of small type, on the narrowest of the standard classes
_WRAPPED = 18  # letters that a table's labels get at least
_SMALL = r"\footnotesize\setlength{\tabcolsep}{4pt}"
_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {"±": r"$\pm$", "×": r"$\times$", "–": "--", "−": "$-$", "\0": r"\allowbreak{}"}
)
# What pdfTeX cannot set in its default fonts.
_UNSUPPORTED = re.compile("[^ -~±×–−À-ÏÑ-ÖØ-Ýß-ïñ-öø-ýÿ-ăĆ-ďĒ-ėĚ-ġĨ-ĭİĹĺĽľŁ-ńŇňŌ-ŕŘ-ťŨ-űŴ-ž]")


def render_latex(document: Document) -> str:
    """Return the text of a file for LaTeX to input."""
    parts = [f"% {escape(document.title)}\n% Needs \\usepackage{{booktabs}}."]
    floats = 0
    keys: dict[str, str] = {}
    for block in document.blocks:
        if isinstance(block, Table):
            for table in (part for each in _with_legend(block, keys) for part in _tables(each)):
                floats += 1
                must_flush = floats % 16 == 0  # LaTeX can keep only so many floats waiting
                parts.append(table + "\n\\clearpage" if must_flush else table)
        elif isinstance(block, str | Heading):
            parts.append(f"% {escape(block if isinstance(block, str) else block.text)}")
    return "\n\n".join(parts) + "\n"


def escape(text: str, *, breaking: bool = False) -> str:
    r"""Return text that LaTeX sets as it is. With `breaking`, a line may break within a long word.

    >>> print(escape("$x^$ 5 % Größe Заказы"))
    \$x\textasciicircum{}\$ 5 \% Größe Zakazy
    """
    text = unicodedata.normalize("NFC", " ".join(text.split()))
    text = _UNSUPPORTED.sub(lambda found: _transliterate(found[0]), text)
    if breaking:
        text = re.sub(r"[^=,._/ ]{13,}", lambda word: "\0".join(textwrap.wrap(word[0], 3)), text)
        text = re.sub(r"[=,]|[._/](?=[^\d ])", "\\g<0>\0", text)
    return text.translate(_ESCAPES)


def _transliterate(letter: str) -> str:
    """Return the nearest ASCII for a character, or a question mark if there is none."""
    return (anyascii(letter) if letter.isprintable() else "") or "?"


def _with_legend(table: Table, keys: dict[str, str]) -> list[Table]:
    """Return the table or, if it is too wide, a copy with short keys for long names, and their legend.

    A name gets a key if it is in the header or in several rows. `keys` holds those of the whole document.
    """
    uses = Counter(cell for row in table.rows for cell in row[: table.labels]) + Counter(table.header * 2)
    names = [name for name, count in uses.items() if count > 1 and len(name) > _WRAPPED]
    width = sum(max(map(len, column)) + 2 for column in zip(table.header, *table.rows, strict=True))
    if not names or width <= _WIDTH:
        return [table]
    legend = [[keys.setdefault(name, f"C{len(keys) + 1}"), name] for name in names]
    header, *rows = (
        [keys[cell] if cell in names else cell for cell in row] for row in (table.header, *table.rows)
    )
    return [replace(table, header=header, rows=rows), Table("The keys above.", ["key", "name"], legend, 2)]


def _tables(table: Table) -> Iterator[str]:
    """Yield the LaTeX floats of a table, split by columns and by rows so that each fits a page."""
    lengths = np.array([[_length(cell) for cell in row] for row in (table.header, *table.rows)])
    natural = lengths.max(axis=0)
    numbers = np.arange(len(table.header)) >= table.labels
    least = np.maximum(np.minimum(natural, _WRAPPED // table.labels), lengths[1:].max(axis=0) * numbers)
    cells = table.shown(partial(escape, breaking=True), r"\textbf{%s}")
    caption = table.caption
    for columns in table.parts((least + 2).tolist(), _WIDTH):
        # The columns that wrap share what is left equally.
        options = np.clip(np.arange(1, _WIDTH)[:, None], least[columns], natural[columns])
        widths = options[max((options.sum(axis=1) <= _WIDTH - 2 * len(columns)).sum() - 1, 0)]
        header, *rows = ([row[column] for column in columns] for row in cells)
        if (widths < natural[columns]).any():
            header = [
                _box(text, width, "b", numbers[column])
                for text, width, column in zip(header, widths, columns, strict=True)
            ]
            for row in rows:
                row[: table.labels] = map(_box, row[: table.labels], widths)
        heights = np.ceil(1.2 * lengths[:, columns] / np.maximum(widths, 1) - 0.2).max(axis=1)
        pages = heights[1:].cumsum() // max(_HEIGHT - heights[0], 1)
        for page in np.unique(pages):
            body = [row for row, is_on_page in zip(rows, pages == page, strict=True) if is_on_page]
            tabular = tabulate(
                body, header, "latex_raw", disable_numparse=True, colalign=table.sides()[: len(columns)]
            )
            for rule in (r"\toprule", r"\midrule", r"\bottomrule"):  # tabulate's booktabs would escape again
                tabular = tabular.replace(r"\hline", rule, 1)
            yield "\n".join(
                [
                    r"\begin{table}",
                    r"\centering",
                    rf"\caption{{{escape(caption, breaking=True)}}}",
                    _SMALL,
                    tabular,
                    r"\end{table}",
                ]
            )
            caption = "Continued."


def _length(text: str) -> int:
    """Return an estimate of a text's width, in digits. A capital counts as two."""
    return sum(1 + letter.isupper() for letter in anyascii(text))


def _box(text: str, width: int, anchor: str = "t", right: bool = False) -> str:
    """Return a cell's text in a box of `width` digits, in which it wraps."""
    side = r"\raggedleft" if right else r"\raggedright"
    return rf"\parbox[{anchor}]{{{width / _WIDTH:.3f}\linewidth}}{{{side}\strut {text}\strut}}"
