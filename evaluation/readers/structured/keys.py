"""What the keys of a JSON object mean. They go by the same words as the headings of a table."""

import re

from flowshop.evaluation.readers.cells.headings import LABEL_ROLES, role_of
from flowshop.evaluation.readers.cells.words import WORDS, name_set, phrase_of, words_of

COUNTING_WORDS = name_set("n num number of nb no count names name labels ids")
TIME_WORDS = name_set("times time processing durations p pt")
MATRIX_WORDS = TIME_WORDS | name_set("matrix instance data")
STAGE_WORDS = name_set(
    "stage stages stufe stufen etapa etapas étage étages étape étapes stadio stadi fase fases fasi etap etapy"
)
SETUP_WORDS = name_set("setup setups changeover changeovers rüstzeiten")
WAIT_WORDS = name_set("wait waits")
SIDE_SYMBOLS = {"n": "jobs", "index": "jobs", "m": "machines", "columns": "machines"}
# Keys that tell where a file came from, or what is known of its solution. They cannot change a plan.
DESCRIPTION = re.compile(
    r"seq|solution|perm|best|opt|bound|seed|makespan|meta|title|author|version|schema|format|licen[cs]e|creat"
    r"|generat|origin|distribution|\b(lb|ub|cmax|url|doi|info|instance|problem|benchmark)\b"
)


def side_of(key: str) -> str | None:
    """Return "jobs" or "machines" if a key gives their number or their names, and else None.

    >>> side_of("num_jobs"), side_of("machineNames"), side_of("due")
    ('jobs', 'machines', None)
    """
    name = " ".join([word for word in words_of(key) if word not in COUNTING_WORDS] or words_of(key))
    if name in STAGE_WORDS:
        return "machines"
    return SIDE_SYMBOLS.get(name) or {"job": "jobs", "machine": "machines"}.get(role_of(name) or "")


def names_matrix(key: str) -> bool:
    """Return whether a key is a usual one for the table of times. One with a number names an instance."""
    words = words_of(key)
    return not MATRIX_WORDS.isdisjoint(words) and not is_rule(key) and not any(map(str.isdecimal, words))


def names_times(key: str) -> bool:
    """Return whether a key says that it holds processing times, which "data" does not."""
    return role_of(key) == "time" or (names_matrix(key) and not TIME_WORDS.isdisjoint(words_of(key)))


def names_stages(key: str) -> bool:
    """Return whether a key speaks of stages, as "num_stages" does."""
    return not STAGE_WORDS.isdisjoint(words_of(key))


def names_machine_counts(key: str) -> bool:
    """Return whether a key gives the number of machines at each stage.

    >>> names_machine_counts("machines_per_stage"), names_machine_counts("num_stages")
    (True, False)
    """
    words = set(words_of(key))
    names_machines = bool(words & (WORDS["machine"] | {"m", "maquinas", "macchine"}) - STAGE_WORDS)
    return "parallel" in words or (names_machines and names_stages(key) and not names_times(key))


def names_label(key: str) -> bool:
    """Return whether a key gives the name of the job, the stage or the machine that its object is about."""
    return role_of(key) in (*LABEL_ROLES, "machine", "step") or phrase_of(key) in STAGE_WORDS


def rule_of(key: str) -> str | None:
    """Return the setting that reads what a key holds, if that is changeovers or waiting limits."""
    words = words_of(key)
    if not SETUP_WORDS.isdisjoint(words):
        return "line.setups"
    return None if WAIT_WORDS.isdisjoint(words) else "line.max_wait"


def is_rule(key: str) -> bool:
    """Return whether a key holds changeovers or waiting limits."""
    return rule_of(key) is not None


def is_description(key: str) -> bool:
    """Return whether a key only describes the file, as "name", "seed" and "upper_bound" do."""
    if role_of(key) in ("name", "identifier", "remark") or key.lower() == "date":
        return True
    return DESCRIPTION.search(" ".join(words_of(key))) is not None
