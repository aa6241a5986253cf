"""A document's tables as LaTeX, to `\\input` in a paper that loads booktabs. Its text becomes comments."""

from flowshop.pipelines.study.documents.model import Document, Heading, Table

_ESCAPES = str.maketrans(
    {sign: f"\\{sign}" for sign in "&%$#_{}"}
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", "|": r"\textbar{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "[": "{[}", "]": "{]}", "*": "{*}"}
    | {"±": r"$\pm$", "×": r"$\times$", "–": "--", "−": "$-$"}
)


def render_latex(document: Document) -> str:
    parts = [f"% {escape(document.title)}\n% Needs \\usepackage{{booktabs}}."]
    for block in document.blocks:
        if isinstance(block, Table):
            parts.append(_table(block))
        elif isinstance(block, str | Heading):
            parts.append(f"% {escape(block if isinstance(block, str) else block.text)}")
    return "\n\n".join(parts) + "\n"


def escape(text: str) -> str:
    r"""
    >>> print(escape("$x^$ 5 %"))
    \$x\textasciicircum{}\$ 5 \%
    """
    return " ".join(text.split()).translate(_ESCAPES)


def _table(table: Table) -> str:
    def line(cells: list[str], at: int | None = None) -> str:
        shown = (
            rf"\textbf{{{escape(cell)}}}" if (at, column) in table.best else escape(cell)
            for column, cell in enumerate(cells)
        )
        return " & ".join(shown) + r" \\"

    alignment = "l" * table.labels + "r" * (len(table.header) - table.labels)
    lines = [
        *(r"\begin{table}", r"\centering", rf"\caption{{{escape(table.caption)}}}"),
        *(rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", line(table.header), r"\midrule"),
        *(line(row, at) for at, row in enumerate(table.rows)),
        *(r"\bottomrule", r"\end{tabular}", r"\end{table}"),
    ]
    return "\n".join(lines)
