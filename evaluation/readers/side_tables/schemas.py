"""The side tables that we read: machines, shifts, changeovers and waiting limits."""

import re

from flowshop.evaluation.readers.cells.spelling import INFINITE, UNITS
from flowshop.evaluation.readers.cells.words import WORDS
from flowshop.evaluation.readers.side_tables.cell_types import (
    COUNT,
    DATE,
    DURATION,
    FLAG,
    HOURS,
    PERCENTAGE,
    is_one,
    is_zero,
)
from flowshop.evaluation.readers.side_tables.schema import Field, Labels, MatrixForm, Schema, Unsupported
from flowshop.evaluation.readers.side_tables.weekdays import is_days
from flowshop.evaluation.readers.side_tables.words import Words, phrases, spelled, words

_UNLIMITED = INFINITE | {"none", "null", "no limit", "unlimited"}

# Fields of several tables.

_MACHINE_WORDS = words("machine") | phrases(words("machine"), words("name", "number"))
_MACHINE = Field("machine", "Machine", _MACHINE_WORDS, loose_headings=words("machines", "name"))
_STAGE = Field("stage", "Stage", words("stage") | phrases(words("stage"), words("name")))
_NOTE = Field("note", "Notes", words("note"), loose_headings=words("name"), repeats=True, is_note=True)

_BREAK = words("break")
_START = words("start") | phrases(words("start"), words("clock"))
_END = words("end") | phrases(words("end"), words("clock"))
_WORKING_HOURS = (
    Field("shifts", "Shifts", words("shifts", "hours"), HOURS, loose_headings=words("clock"), repeats=True),
    Field("off", "Time off", words("off"), repeats=True),
    Field("days", "Days", words("days") | phrases(words("start"), words("date"))),
    Field("last_day", "End date", phrases(words("end"), words("date")), DATE, only_with=("days",)),
    Field("from", "From", _START | phrases(words("working"), _START), HOURS, repeats=True),
    Field("to", "To", _END | phrases(words("working"), _END), HOURS, repeats=True),
    Field("break", "Break", _BREAK | phrases(_BREAK, words("length", "clock")), HOURS, repeats=True),
    Field("break_from", "Break from", phrases(_BREAK, _START), HOURS, repeats=True),
    Field("break_to", "Break to", phrases(_BREAK, _END), HOURS, repeats=True),
    Field("kind", "Kind", words("kind"), only_with=("days", "from", "shifts")),
    Field("shift_name", "Shift name", phrases(words("shifts"), words("name", "number"))),
    Field("weekday", "Monday", Words(), HOURS, repeats=True),
)


def _weekday_field(heading: str, labels: Labels) -> str | None:
    """A column that is headed by a day of the week holds that day's hours."""
    return "weekday" if is_days(heading) else None


# What a shop may have, but a plan cannot yet take into account.


def _unsupported(kind: str, why: Unsupported) -> Field:
    """Return the field of the columns that have a word of this kind anywhere in their heading."""
    return Field(kind, kind.title(), words(kind), keywords=words(kind), repeats=True, unsupported=why)


_SPEED = _unsupported(
    "speed",
    Unsupported(
        "gives the machines' speeds, which cannot be planned with yet",
        "Put the times that the machines really take in the table of orders, and remove the column.",
        is_one,
    ),
)
_BATCH = _unsupported(
    "batch",
    Unsupported(
        "gives batch sizes, which cannot be planned with yet",
        "Make each batch one order, and remove the column.",
        is_one,
    ),
)
_CREW = _unsupported(
    "crew",
    Unsupported(
        "gives the people that machines need, which cannot be planned with yet",
        "If no machine ever waits for them, remove the column.",
        lambda text: is_zero(text) or is_one(text),
    ),
)
_BUFFER = _unsupported(
    "buffer",
    Unsupported(
        "gives buffer sizes, but buffers can only be unlimited or absent",
        "For unlimited ones, remove the column. For none at all, set line.blocking=true.",
        lambda text: text.lower() in _UNLIMITED - {"none", "null"},
        answered_by="blocking",
    ),
)
_CAPACITY = _unsupported(
    "capacity",
    Unsupported(
        "may be a number of machines, a batch size or hours of work",
        "If it is the number of identical machines, head it 'Count' or give the numbers in line.parallel. "
        "If it does not limit the plan, remove the column.",
        is_one,
        answered_by="parallel",
    ),
)
_SETUP = _unsupported(
    "changeovers",
    Unsupported(
        "gives changeovers, which need a table of their own",
        "Add them to the orders' times and remove the column, or give a from-to table in line.setups.",
        is_zero,
        answered_by="setups",
        warns_if_answered=True,
    ),
)
_FIRST_SETUP = Field(
    "first setup",
    "First setup",
    phrases(words("first", "current"), words("changeovers") | spelled(WORDS["family"])),
    repeats=True,
    unsupported=Unsupported(
        "gives the setup before a machine's first job, which cannot be planned with yet",
        "To plan without it, remove the column.",
        is_zero,
        may_describe=False,
    ),
)

_LONGEST_WAIT = _unsupported(
    "wait",
    Unsupported(
        "gives waiting times, which this table cannot hold",
        "If they are limits, also name the table in line.max_wait. If jobs must wait that long, head the "
        "column 'Transport'.",
        lambda text: text.lower() in _UNLIMITED,
        answered_by="max_wait",
    ),
)
_AMOUNT_OF_WORK = Field(
    "amount of work",
    "Hours a day",
    Words(),
    keywords=words("hours", "shifts"),
    repeats=True,
    unsupported=Unsupported(
        "says how long the machines work, but not when",
        "Head the column 'Shifts' and write the hours, as in 'Mon-Fri 06:00-14:00', or set line.shifts.",
        lambda text: text == "24" or not re.search(r"\d", text),
        answered_by="shifts",
    ),
)

# The tables.

_COUNT_WORDS = (
    words("count")
    | phrases(words("count", "parallel"), words("machines", "machine"))
    | phrases(words("count"), words("count", "parallel"))
    | phrases(words("number"), words("machines"), either_order=False)
    | spelled(["number of machine", "number of units", "no of units"])
)
_TRANSPORT_WORDS = words("transport") | phrases(words("transport"), words("duration"))

MACHINES = Schema(
    setting="machines",
    title="machines",
    expected="a table with a row for each machine, under headings such as Machine, Stage, Count and Shifts",
    sheet_names=words("machines", "machine", "stages", "capacity"),
    fields=(
        Field(
            "count", "Count", _COUNT_WORDS, COUNT, loose_headings=words("machines", "number"), checked=True
        ),
        _MACHINE,
        _STAGE,
        Field("transport", "Transport", _TRANSPORT_WORDS | phrases(_TRANSPORT_WORDS, spelled(["after"]))),
        Field("interruptible", "May pause", words("interruptible"), FLAG, checked=True),
        Field("no_idle", "No idle", words("no idle"), FLAG, checked=True),
        Field("skip", "Skip", words("skip"), FLAG, checked=True),
        *_WORKING_HOURS,
        _NOTE,
        _SPEED,
        _BATCH,
        _CREW,
        _BUFFER,
        _CAPACITY,
        _SETUP,
        _FIRST_SETUP,
        _LONGEST_WAIT,
        _AMOUNT_OF_WORK,
    ),
    required=(("machine", "stage"),),
    key=("machine", "stage"),
    field_by_label=_weekday_field,
    suspicious=((COUNT, "count"), (PERCENTAGE, ""), (HOURS, "")),
)

SHIFTS = Schema(
    setting="shifts",
    title="shifts",
    expected="hours, as in 'Mon-Fri 06:00-14:00', or a table with headings such as Days, From and To",
    sheet_names=words("shifts", "hours", "off", "break"),
    fields=(
        Field("machine", "Machine", _MACHINE_WORDS | words("machines"), loose_headings=words("name")),
        _STAGE,
        *_WORKING_HOURS,
        Field("length", "Duration", words("lasting")),
        _NOTE,
        _SPEED,
    ),
    required=(("shifts", "off", "days", "from", "break", "weekday"),),
    field_by_label=_weekday_field,
    suspicious=((HOURS, ""), (DATE, ""), (FLAG, ""), (PERCENTAGE, "")),
)

_TIMES = spelled(WORDS["time"] | {unit for unit in UNITS if len(unit) > 1}) | words("duration")
_PLACES = words("machine", "stage") | spelled(WORDS["machine"] | WORDS["step"])
_MACHINE_OR_STAGE = _PLACES | phrases(_PLACES, words("name", "number"))
_FROM = spelled(WORDS["before"]) | words("before")
_TO = spelled(WORDS["after"]) | words("after")
_CHANGEOVER_WORDS = words("changeovers")


def _machine_times_field(heading: str, labels: Labels) -> str | None:
    """A column that is headed by a machine holds that machine's changeover times."""
    return "time" if labels.machines.mentioned(heading) else None


CHANGEOVERS = Schema(
    setting="setups",
    title="changeovers",
    expected="a from-to table of changeover times",
    sheet_names=words("changeovers", "from and to"),
    fields=(
        Field("before", "From", _FROM, keywords=_FROM),
        Field("after", "To", _TO, keywords=_TO),
        Field(
            "time",
            "Time",
            _TIMES | _CHANGEOVER_WORDS | phrases(_CHANGEOVER_WORDS, _TIMES),
            DURATION,
            keywords=_CHANGEOVER_WORDS | words("duration"),
            repeats=True,
        ),
        Field("machine", "Machine", _MACHINE_OR_STAGE),
        Field("unit", "Unit", spelled(WORDS["unit"]) | phrases(spelled(WORDS["unit"]), words("duration"))),
        _NOTE,
        _FIRST_SETUP,
    ),
    required=(("before",), ("after",), ("time",)),
    field_by_label=_machine_times_field,
    suspicious=((FLAG, ""),),
    matrix=MatrixForm.SQUARE,
    value="time",
)

_JOB_WORDS = spelled(WORDS["job"] | WORDS["product"] | WORDS["identifier"] | WORDS["name"])
_LEFT_MACHINE = words("after machine") | phrases(words("after machine"), words("machine"))
_NEXT_MACHINE = words("before machine") | phrases(words("before machine"), words("machine"))

WAITS = Schema(
    setting="max_wait",
    title="waiting limits",
    expected="a number, random:SEED or a table of waiting limits",
    sheet_names=words("wait"),
    fields=(
        Field(
            "job",
            "Job",
            _JOB_WORDS | phrases(_JOB_WORDS, words("name", "number")),
            loose_headings=words("number"),
        ),
        Field("after", "After", _LEFT_MACHINE | _MACHINE_OR_STAGE),
        Field("before", "Before", _NEXT_MACHINE),
        Field(
            "limit",
            "Max wait",
            words("wait"),
            DURATION,
            loose_headings=_TIMES,
            keywords=words("wait", "limit"),
        ),
        _NOTE,
    ),
    required=(("job",), ("after", "before")),
    key=("job", "after", "before"),
    matrix=MatrixForm.LOOSE,
    value="limit",
    no_value=_UNLIMITED,
)

# A sheet whose name suits several, such as "Machine setups", holds the first of them.
SCHEMAS = (CHANGEOVERS, WAITS, SHIFTS, MACHINES)
