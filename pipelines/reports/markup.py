"""Helpers for drawing charts as SVG: escaping, elements, the widths of texts and the marks of axes."""

import html
import math
import re

from flowshop.evaluation.model.ticks import readable

INK, MUTED, RULE = "#1d2733", "#5a6675", "#dde2e8"
FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"
FONT_SIZE = 12
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def escape(text: str) -> str:
    """Return text that is safe in XML and HTML. Characters that XML forbids are replaced.

    >>> escape("<b> & 'c'")
    '&lt;b&gt; &amp; &#x27;c&#x27;'
    """
    return html.escape(_NOT_IN_XML.sub("\ufffd", text)).replace("\r", "&#13;")


def element(name: str, content: str = "", /, **attributes: object) -> str:
    """Return an element around content that is already escaped. In attributes' names `_` becomes `-`."""
    listed = ""
    for key, value in attributes.items():
        shown = f"{round(value, 2):g}" if isinstance(value, float) else escape(str(value))
        listed += f' {key.replace("_", "-")}="{shown}"'
    return f"<{name}{listed}>{content}</{name}>" if content else f"<{name}{listed}/>"


def label(text: str, x: float, y: float, **attributes: object) -> str:
    """Return an SVG text element."""
    return element("text", escape(text), x=x, y=y, **attributes)


def picture(content: str, width: int, height: float, description: str, **attributes: object) -> str:
    """Return a whole SVG image on a white background. `description` is for screen readers."""
    return element(
        "svg",
        element("rect", width=width, height=height, fill="#fff") + content,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {height:g}",
        width=width,
        height=height,
        font_family=FONT,
        font_size=FONT_SIZE,
        fill=INK,
        role="img",
        aria_label=description,
        **attributes,
    )


def text_width(text: str) -> float:
    """Estimate a text's width in pixels at `FONT_SIZE`. The reader's font is unknown."""
    return sum(12 if ord(letter) > 0x2E7F else 8.6 if letter.isupper() else 7.2 for letter in text)


def shorten(text: str, width: float) -> str:
    """Return text that fits `width` pixels.

    It is cut in the middle, since order numbers differ at the end.

    >>> shorten("Order 2026-000123", 75)
    'Orde…0123'
    >>> shorten("ORD-4450", 40)
    '…4450'
    """
    if text_width(text) <= width:
        return text
    for kept in range(min(len(text) // 2, int(width / 14)), 2, -1):
        if text_width(short := f"{text[:kept]}…{text[-kept:]}") <= width:
            return short
    number = re.search(r"[0-9]+$", text[-40:])
    shorter = [f"…{number[0]}"] if number else [f"{text[:kept]}…" for kept in (5, 4, 3)]
    return next((short for short in shorter if text_width(short) <= width), "")


def round_step(least: float) -> float:
    """Return the smallest number from `least` up that is 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def multiples(step: float, low: float, high: float) -> list[float]:
    """Return the multiples of `step` from `low` to `high`, both included."""
    return [count * step for count in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def figure(number: float) -> str:
    """Return a number as text for reading, with thousands separated and no rounding noise.

    >>> figure(12345), figure(0.1 + 0.2)
    ('12,345', '0.3')
    """
    return f"{number:,}" if isinstance(number, int) else f"{readable(number):,.15g}"
