"""What a heading or a label says about its column."""

import re
from functools import lru_cache

from flowshop.evaluation.readers.cells.measures import bare_name, measure_of
from flowshop.evaluation.readers.cells.spelling import UNITS
from flowshop.evaluation.readers.cells.words import PROCESSES, WORDS, name_set, words_of

_MACHINE_WORDS = "|".join(sorted(WORDS["machine"] | WORDS["step"]))
NUMBERED_MACHINE = re.compile(
    rf"(?:(?:p|t|time|proc|processing time)(?: on)? )?(?:m|{_MACHINE_WORDS}) (?:\d+|[a-z])"
    r"|(?:pt|time|processing time) \d+|p \d+ j"
)
NUMBERED_JOB = re.compile(rf"(?:j|{'|'.join(sorted(WORDS['job'] | WORDS['product']))}) (?:\d+|[a-z])")
TWO_WORDS = re.compile(r"(?i)(?<![a-z])(set[-_ ]?up|change[-_ ]?over|tear[-_ ]?down|make[-_ ]?ready)")
COMPOUND = re.compile(r"(?<=\w{4})s?(nummer|nr|zeit|datum)\b")

# Words that add nothing to a heading: "Order no.", "Date de livraison", "Release time".
FILLERS = WORDS["numbering"] | WORDS["filler"]
_ON_JOBS = FILLERS | WORDS["job"] | WORDS["product"]
# In order of precedence. A heading has the role if it is one of its names, apart from those words.
ROLES = {
    "job": FILLERS,
    "name": frozenset(),
    "identifier": frozenset(),
    "row number": frozenset(),
    "product": FILLERS,
    "machine": FILLERS,
    "step": FILLERS,
    "time": FILLERS,
    "release": FILLERS | WORDS["timing"],
    "due": FILLERS | WORDS["timing"],
    "weight": _ON_JOBS | name_set("tardiness priority late lateness factor"),
    "priority": _ON_JOBS | name_set("level"),
    "family": _ON_JOBS | name_set("setup changeover colour color"),
    "total": frozenset(),
    "statistic": frozenset(),
    "remark": _ON_JOBS,
    "quantity": _ON_JOBS | name_set("total ordered open planned"),
    "amount": _ON_JOBS | name_set("time unit"),
}
# One of these words is enough, wherever it stands in the heading.
TELLING_WORDS = {
    "due": name_set("due deadline termin liefertermin échéance vencimiento prazo scadenza срок"),
    "total": WORDS["total"],
    "quantity": name_set("qty quantity menge"),
    "amount": WORDS["never a time"],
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
    parted = COMPOUND.sub(r" \1", " ".join(bare)).split()
    for role, fillers in ROLES.items():
        core = [word for word in parted if word not in fillers]
        twice = role in ("release", "due") and core and WORDS[role].issuperset(core)  # "Prazo de entrega"
        if twice or WORDS[role] & {" ".join(words), " ".join(bare), " ".join(core)}:
            return role
    if len(words) == 1 and len(words[0]) > 1 and words[0] in UNITS:
        return "time"
    if told := next((role for role, telling in TELLING_WORDS.items() if telling.intersection(parted)), None):
        return told
    if len(parted) > 1 and len(parted[-1]) > 1 and parted[-1] in WORDS["numbering"]:
        return "remark"  # "Drawing no."
    return "amount" if measure_of(heading).other or " ".join(bare) in WORDS["seldom a time"] else None


def part_of(heading: str) -> str | None:
    """Whether a heading names the "setup" or the "run" of an operation."""
    words = spliced_words(re.sub(r"[][()]", " ", bare_name(heading)))
    return next((part for part in ("setup", "run") if not WORDS[part].isdisjoint(words)), None)


def spliced_words(heading: str) -> list[str]:
    """With "set-up" as one word."""
    return words_of(TWO_WORDS.sub(lambda found: re.sub(r"[\W_]", "", found[0].lower()), heading))


def is_unclear(heading: str) -> bool:
    """Whether a heading is as often that of a due date or a line rule as that of a machine."""
    words = words_of(heading)
    return not WORDS["unclear"].isdisjoint([*words, "".join(words[:2]), " ".join(words[:2])])


def describes_machines(label: str) -> bool:
    """Whether a label is that of a row such as "Capacity" or "Hourly rate", which is no job."""
    words = {word for word in words_of(label) if word not in FILLERS and word not in UNITS} - {
        "time",
        "shift",
    }
    return bool(words) and words <= WORDS["machine data"]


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
