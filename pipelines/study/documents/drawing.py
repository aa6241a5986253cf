"""The style that all plots share. Names are drawn as they are, never as Matplotlib's math text."""

import io
import itertools
import math
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure

from flowshop.pipelines.reports.markup import INK, RULE

WIDTH = 10  # inches
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555")  # Okabe and Ito
_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "text.color": INK,
    "svg.hashsalt": "flowshop",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.color": RULE,
    "legend.frameon": False,
}


@contextmanager
def canvas(height: float) -> Iterator[Figure]:
    """Yield a figure of this height in inches. Our style applies within the block."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(WIDTH, height), layout="constrained")


def svg(figure: Figure) -> bytes:
    """Return a figure as SVG. Call this inside `canvas`, so that the style applies."""
    content = io.BytesIO()
    figure.savefig(content, format="svg", metadata={"Date": None})
    return content.getvalue()


def line_styles() -> Iterator[dict[str, Any]]:
    """Yield Matplotlib's colour and line style for one series after another, without end."""
    for line, colour in itertools.cycle(itertools.product(("-", "--", ":", "-."), _COLOURS)):
        yield {"color": colour, "linestyle": line}


def add_legend(figure: Figure, handles: Sequence[Artist], names: Sequence[str]) -> None:
    """Add a legend below the axes, and make the figure taller to hold it."""
    shown = list(map(short, names))
    columns = max(1, min(len(shown), 110 // (max(map(len, shown)) + 10)))
    legend = figure.legend(handles, ["series"] * len(shown), loc="outside lower center", ncols=columns)
    for text, name in zip(legend.get_texts(), shown, strict=True):
        text.set_text(name)  # set afterwards, since `legend` drops a name that starts with an underscore
    figure.set_figheight(figure.get_figheight() + 0.22 * math.ceil(len(shown) / columns))


def short(name: str, width: int = 90) -> str:
    """Return a name with only printable characters, and cut in the middle if it is longer than `width`."""
    name = "".join(letter if letter.isprintable() else " " for letter in name)
    return name if len(name) <= width else f"{name[: width // 2]}…{name[-width // 2 :]}"
