"""The colours of the jobs."""

from collections.abc import Sequence
from itertools import cycle

from flowshop.evaluation.readers import fold

# Light enough for dark text. Neighbours differ in lightness too, for grey print. Red is kept for lateness.
COLOURS = (
    *("#6fa8dc", "#ffd98e", "#5fb89a", "#dcc9f0", "#e39b5f"),
    *("#bfe6f2", "#a9b858", "#f6cfe0", "#9d94d6", "#cfe8b8"),
)
FAMILY_COLOURS = (
    *COLOURS,
    *("#4fc3d9", "#e6c229", "#7fd46b", "#d98cc3", "#c4a484"),
    *("#b4c6ff", "#f2f0a0", "#94a9b3", "#ffb8a0", "#9ff0d8"),
)
# A family that is named for a colour gets it, since a blue bar for "Red" would mislead.
NAMED_COLOURS = {
    "red": "#f08a82", "blue": "#6fa8dc", "green": "#6cc08b", "yellow": "#f7dc6f", "orange": "#f5a85b",
    "white": "#ebe7dc", "black": "#8f949c", "grey": "#c2c7ce", "gray": "#c2c7ce", "brown": "#c4a484",
    "pink": "#f6cfe0", "purple": "#b9a0e0",
}  # fmt: skip


def family_colours(families: Sequence[str]) -> dict[str, tuple[str, str]]:
    """Return each family's first spelling and its colour, by its folded name. One family alone gets none."""
    typed = {fold(name): name for name in reversed(families)}
    names = list(dict.fromkeys(map(fold, families)))
    named = {name: NAMED_COLOURS[name] for name in names if name in NAMED_COLOURS}
    others = cycle(colour for colour in FAMILY_COLOURS if colour not in named.values())
    return {name: (typed[name], named.get(name) or next(others)) for name in names if len(names) > 1}
