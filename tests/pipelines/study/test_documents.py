"""The tables as Markdown, and as LaTeX that pdfTeX really sets."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from flowshop.pipelines.study.documents.latex import render_latex
from flowshop.pipelines.study.documents.markdown import render_markdown
from flowshop.pipelines.study.documents.model import Document, Table

LONG = "dga_gais crossover=one_point,two_point,pmx,two_block mutation.regeneration.lengths=random population="
EVERY_LETTER = "".join(map(chr, [*range(1, 0x250), *range(0x370, 0x460), 0x2019, 0x4E2D, 0x1F600, 0xDC80]))
CELL = "123.45 ± 67.89 *"


def means(names, sizes):
    rows = [[size, *[CELL] * len(names)] for size in sizes]
    return Table(f"Of {names[0]}.", ["size", *names], rows, best={(at, 1) for at in range(len(rows))})


def pairs(name):
    header = ["ahead", "behind", "significant", "wins/ties/losses", "p", "Holm p"]
    return Table("Pairs.", header, [[name, name, "yes", "100/10/10", "< 0.0001", "< 0.0001"]] * 45, labels=3)


TABLES = {
    "small": [means(["neh", "ig"], ["20×5", "all"])],
    "long headings": [means([f"{LONG}{size}" for size in range(4)], ["20×5"] * 13)],
    "long labels": [means(["500×20"] * 13, [f"{LONG}{size}" for size in range(30)])],
    "pairs": [pairs(f"{LONG}20"), pairs("neh")],
    "capitals": [means(["W" * 90, "M" * 15], ["ASSEMBLY"]), pairs("W" * 40)],
    "claims": [Table("Claims.", ["claim", "verdict", "evidence"], [["a word " * 30] * 3] * 12, labels=3)],
    "every letter": [
        means(["Заказы.csv"], [EVERY_LETTER[at:][:40] for at in range(0, len(EVERY_LETTER), 40)])
    ],
    "many": [means(["neh"], ["all"] * 20)] * 70,
}


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with booktabs")
@pytest.mark.parametrize("size", ["10pt", "12pt"])
@pytest.mark.parametrize("name", TABLES)
def test_latex_compiles_with_booktabs_alone_and_stays_on_the_page(name, size):
    latex = render_latex(Document(EVERY_LETTER, [EVERY_LETTER, *TABLES[name]]))
    Path("tables.tex").write_text(latex, encoding="utf-8")
    body = r"\usepackage{booktabs}\begin{document}Text.\input{tables}\end{document}"
    Path("paper.tex").write_text(rf"\documentclass[{size}]{{article}}{body}")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper"], capture_output=True
    )
    log = Path("paper.log").read_text(errors="replace")
    assert done.returncode == 0, log[-1500:]
    assert re.findall("Overfull.*|Float too large.*|Missing character.*", log) == []
    assert latex.count("67.89") == sum(row.count(CELL) for table in TABLES[name] for row in table.rows)


def test_markdown_keeps_numbers_as_spelled_and_names_as_text():
    table = Table("Means.", ["a|b", "1e3"], [["007", "0.50"], ["*x*", "1.10"]], best={(0, 1)})
    lines = render_markdown(Document("Title", [table])).splitlines()[-4:]
    header, rule, *rows = ([cell.strip() for cell in line[1:-1].split(" | ")] for line in lines)
    assert [header, *rows] == [[r"a\|b", "1e3"], ["007", "**0.50**"], [r"\*x\*", "1.10"]]
    assert re.fullmatch(r":-+\|-+:", rule[0])
