"""What a heading or a label says about its column."""

import re
from functools import lru_cache

from flowshop.evaluation.readers.cells.spelling import UNITS
from flowshop.evaluation.readers.cells.words import (
    AMOUNT,
    DUE,
    FAMILY,
    IDENTIFIER,
    JOB,
    MACHINE,
    NAME,
    PRIORITY,
    PROCESSES,
    PRODUCT,
    RELEASE,
    REMARK,
    ROW_NUMBER,
    STATISTIC,
    STEP,
    TIME,
    TOTAL,
    WEIGHT,
    name_set,
    words_of,
)

NUMBERED_MACHINE = re.compile(
    rf"(?:(?:p|t|time|proc|processing time)(?: on)? )?(?:m|{'|'.join(sorted(MACHINE | STEP))}) (?:\d+|[a-z])"
    r"|(?:pt|time|processing time) \d+"
)
NUMBERED_JOB = re.compile(rf"(?:j|{'|'.join(sorted(JOB | PRODUCT))}) (?:\d+|[a-z])")

# Words that add nothing to a heading: "Order no.", "Date de livraison", "Release time".
FILLERS = name_set("no nr n num number numer numero id code name nazwa nom nombre of the de du d la del di")
TIMING = name_set("date dates time times at by from on ab am fecha data day job order")
# In order of precedence. A heading has the role if it is one of the names, apart from those words.
ROLES = {
    "job": (JOB, FILLERS),
    "name": (NAME, frozenset()),
    "identifier": (IDENTIFIER, frozenset()),
    "row number": (ROW_NUMBER, frozenset()),
    "product": (PRODUCT, FILLERS),
    "machine": (MACHINE, FILLERS),
    "step": (STEP, FILLERS),
    "time": (TIME, FILLERS),
    "release": (RELEASE, FILLERS | TIMING),
    "due": (DUE, FILLERS | TIMING),
    "weight": (WEIGHT, FILLERS | JOB | name_set("tardiness priority late lateness factor")),
    "priority": (PRIORITY, FILLERS | JOB | name_set("level")),
    "family": (FAMILY, FILLERS | JOB | PRODUCT | name_set("setup changeover colour color")),
    "total": (TOTAL, frozenset()),
    "statistic": (STATISTIC, frozenset()),
    "remark": (REMARK, FILLERS | JOB | PRODUCT),
    "amount": (AMOUNT, FILLERS | JOB | PRODUCT | name_set("time unit")),
}
# One of these words is enough, wherever it stands in the heading.
TELLING_WORDS = {
    "due": name_set("due deadline termin liefertermin échéance"),
    "total": TOTAL,
    "amount": name_set("qty quantity price cost date"),
}
LABEL_ROLES = ("job", "identifier", "name", "product", "row number")
JOB_DATA_ROLES = ("release", "due", "weight", "priority", "family")


@lru_cache(maxsize=2**16)
def role_of(heading: str) -> str | None:
    """The role that a heading usually names.

    >>> role_of("Order no."), role_of("due_date"), role_of("Welding")
    ('job', 'due', None)
    """
    if heading in ("#", "№", "N°", "Nº"):
        return "row number"
    words = words_of(heading)
    bare = words[:-1] if len(words) > 1 and words[-1] in UNITS else words
    bare = bare[:-1] if len(bare) < len(words) and len(bare) > 1 and bare[-1] == "in" else bare
    if numbered_machine(heading):
        return None
    for role, (names, fillers) in ROLES.items():
        if names & {" ".join(words), " ".join(bare), " ".join(w for w in bare if w not in fillers)}:
            return role
    if len(words) == 1 and len(words[0]) > 1 and words[0] in UNITS:
        return "time"
    return next((role for role, telling in TELLING_WORDS.items() if telling.intersection(words)), None)


def numbered_machine(label: str) -> bool:
    """Such as M1, Stage 2 or p_machine3."""
    symbol = re.fullmatch(r"[pt]_?\d+", label)  # P1, with a capital, is as often a product
    return bool(symbol or NUMBERED_MACHINE.fullmatch(" ".join(words_of(label))))


def like_machine(label: str) -> bool:
    return numbered_machine(label) or PROCESSES.search(" ".join(words_of(label))) is not None


def like_job(label: str) -> bool:
    """Such as J1 or Order 17."""
    return NUMBERED_JOB.fullmatch(" ".join(words_of(label))) is not None


def is_familiar(heading: str) -> bool:
    """Whether a cell reads as a heading of any kind."""
    return role_of(heading) is not None or like_machine(heading) or like_job(heading)


def unit_of(heading: str) -> str | None:
    """The unit of time that a heading names.

    >>> unit_of("Cutting (min)"), unit_of("due_hours"), unit_of("Machine D")
    ('minutes', 'hours', None)
    """
    found = re.search(r"[(\[](?:in )?(\w+)\.?(?:/\w+)?[)\]]|[ _,/](\w{2,}|h)\.?$", heading[-60:])
    word = (found[1] or found[2]) if found else ""
    return UNITS.get(word.lower() if len(word) > 1 else word)
