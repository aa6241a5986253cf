"""What a heading or a label says about its column."""

import re
from functools import lru_cache

from flowshop.evaluation.readers.cells.measures import bare_name, measure_of
from flowshop.evaluation.readers.cells.spelling import UNITS
from flowshop.evaluation.readers.cells.words import PROCESSES, WORDS, name_set, phrase_of, words_of

_MACHINE_WORDS = "|".join(sorted(WORDS["machine"] | WORDS["step"]))
NUMBERED_MACHINE = re.compile(
    rf"(?:(?:p|t|time|proc|processing time)(?: on)? )?(?:m|{_MACHINE_WORDS}) (?:\d+|[a-z])"
    r"|(?:pt|time|processing time) \d+|p \d+ j"
)
NUMBERED_JOB = re.compile(rf"(?:j|{'|'.join(sorted(WORDS['job'] | WORDS['product']))}) (?:\d+|[a-z])")
# Terms that are written as one word or as two.
TWO_WORDS = re.compile(r"(?i)(?<![a-z])(set[-_ ]?up|change[-_ ]?over|tear[-_ ]?down|make[-_ ]?ready)")
# The endings of German compounds, as in "Auftragsnummer".
COMPOUND = re.compile(r"(?<=\w{4})s?(nummer|nr|zeit|datum)\b")

# Words that add nothing to a heading: "Order no.", "Date de livraison", "Release time".
FILLERS = WORDS["numbering"] | WORDS["filler"]
# These add nothing to the heading of a job's property: "Order priority", "Product family".
JOB_FILLERS = FILLERS | WORDS["job"] | WORDS["product"]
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
    "weight": JOB_FILLERS | name_set("tardiness priority late lateness factor"),
    "priority": JOB_FILLERS | name_set("level"),
    "family": JOB_FILLERS | name_set("setup changeover colour color"),
    "total": frozenset(),
    "statistic": frozenset(),
    "remark": JOB_FILLERS,
    "quantity": JOB_FILLERS | name_set("total ordered open planned"),
    "amount": JOB_FILLERS | name_set("time unit"),
}
# One of these words is enough, wherever it stands in the heading.
KEYWORDS = {
    "due": name_set("due deadline termin liefertermin échéance vencimiento prazo scadenza срок"),
    "total": WORDS["total"],
    "quantity": name_set("qty quantity menge"),
    "amount": WORDS["never a time"],
}
LABEL_ROLES = ("job", "identifier", "name", "product", "row number")
JOB_DATA_ROLES = ("release", "due", "weight", "priority", "family")


_WEEKS = WORDS["calendar week"] | WORDS["several weeks"]
# A word for "week", alone or at the end of a compound such as "Lieferwoche" or "交货周".
_WEEK_WORD = re.compile(
    rf"\b(?:{'|'.join(sorted(_WEEKS))})\b"
    rf"|s?(?:{'|'.join(sorted(word for word in _WEEKS if len(word) > 2 or not word.isascii()))})\b"
)


@lru_cache(maxsize=2**16)
def role_of(heading: str) -> str | None:
    """Return the key of `ROLES` that a heading usually names, or None if it may name a machine.

    >>> role_of("Order no."), role_of("due_date"), role_of("Lieferwoche"), role_of("Welding")
    ('job', 'due', 'due', None)
    """
    if heading in ("#", "№", "N°", "Nº"):
        return "row number"
    if numbered_machine(heading):
        return None
    words = words_of(heading)
    return _role_by_whole_heading(words) or _role_of_weeks(words) or _role_by_some_word(heading, words)


def core_words(heading: str, fillers: frozenset[str] = FILLERS) -> list[str]:
    """Return the words of a heading without its unit of time and its fillers.

    >>> core_words("Sequence no."), core_words("Vorgangsnummer")
    (['sequence'], ['vorgang'])
    """
    return [word for word in _split_compounds(_without_unit(words_of(heading))) if word not in fillers]


def _without_unit(words: list[str]) -> list[str]:
    """Return the words without a closing "hours" or "in hours"."""
    if len(words) < 2 or words[-1] not in UNITS:
        return words
    return words[:-2] if len(words) > 2 and words[-2] == "in" else words[:-1]


def _split_compounds(words: list[str]) -> list[str]:
    return COMPOUND.sub(r" \1", " ".join(words)).split()


def _role_by_whole_heading(words: list[str]) -> str | None:
    """Return the first role of which the heading, with or without unit and fillers, is a name."""
    bare = _without_unit(words)
    parts = _split_compounds(bare)
    for role, fillers in ROLES.items():
        core = [word for word in parts if word not in fillers]
        if WORDS[role] & {" ".join(words), " ".join(bare), " ".join(core)}:
            return role
        if role in ("release", "due") and core and WORDS[role].issuperset(core):
            return role  # "Prazo de entrega" says it twice
    return None


def _role_of_weeks(words: list[str]) -> str | None:
    """Return "due" or "release" for headings such as "Delivery week" and "Release week"."""
    rest, weeks = _WEEK_WORD.subn(" ", " ".join(words))
    if not weeks:
        return None
    core = " ".join(word for word in rest.split() if word not in FILLERS | {"in", "calendar"})
    if core in WORDS["due"] | WORDS["delivery"]:
        return "due"
    return "release" if core in WORDS["release"] else None


def _role_by_some_word(heading: str, words: list[str]) -> str | None:
    """Return the role that one word or the unit of a heading gives away."""
    if len(words) == 1 and len(words[0]) > 1 and words[0] in UNITS:
        return "time"
    bare = _without_unit(words)
    parts = _split_compounds(bare)
    for role, keywords in KEYWORDS.items():
        if keywords.intersection(parts):
            return role
    if len(parts) > 1 and len(parts[-1]) > 1 and parts[-1] in WORDS["numbering"]:
        return "remark"  # "Drawing no."
    if measure_of(heading).other or " ".join(bare) in WORDS["seldom a time"]:
        return "amount"
    return None


def week_word(heading: str) -> str | None:
    """Return the word for "week" or "weeks" in a heading, even in brackets or in a compound.

    >>> week_word("Due (KW)"), week_word("Lieferwoche"), week_word("Due in weeks"), week_word("Due")
    ('kw', 'woche', 'weeks', None)
    """
    found = _WEEK_WORD.search(phrase_of(re.sub(r"[][()]", " ", heading)))
    if found is None:
        return None
    return found[0] if found[0] in _WEEKS else found[0].removeprefix("s")


def part_of(heading: str) -> str | None:
    """Return "setup" or "run" if a heading names that part of an operation."""
    words = spliced_words(re.sub(r"[][()]", " ", bare_name(heading)))
    return next((part for part in ("setup", "run") if not WORDS[part].isdisjoint(words)), None)


def spliced_words(heading: str) -> list[str]:
    """Return the words of a heading, with "set-up" and the like as one word."""
    return words_of(TWO_WORDS.sub(lambda found: re.sub(r"[\W_]", "", found[0].lower()), heading))


def is_unclear(heading: str) -> bool:
    """Return whether a heading is as often that of a due date or a line rule as that of a machine."""
    words = words_of(heading)
    return not WORDS["unclear"].isdisjoint([*words, "".join(words[:2]), " ".join(words[:2])])


def describes_machines(label: str) -> bool:
    """Return whether a label is that of a row such as "Capacity" or "Hourly rate", which is no job."""
    words = set(words_of(label)) - FILLERS - UNITS.keys() - {"time", "shift"}
    return bool(words) and words <= WORDS["machine data"]


def numbered_machine(label: str) -> bool:
    """Return whether a label is a machine's number, such as M1, Stage 2 or p_machine3."""
    symbol = re.fullmatch(r"[pt]_?\d+", label)  # P1, with a capital, is as often a product
    return bool(symbol or NUMBERED_MACHINE.fullmatch(phrase_of(label)))


def like_machine(label: str) -> bool:
    """Return whether a label is a machine's number or names a common process."""
    return numbered_machine(label) or PROCESSES.search(phrase_of(label)) is not None


def like_job(label: str) -> bool:
    """Return whether a label is a job's number, such as J1 or Order 17."""
    return NUMBERED_JOB.fullmatch(phrase_of(label)) is not None


def is_familiar(heading: str) -> bool:
    """Return whether a cell reads as a heading of any kind."""
    return role_of(heading) is not None or like_machine(heading) or like_job(heading)
