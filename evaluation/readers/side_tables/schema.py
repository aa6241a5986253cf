"""How a kind of side table is described. `schemas.py` describes those that we read."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.readers.side_tables.cell_types import TEXT, CellType
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.words import Words

NO_WORDS = Words()


class Unsupported(NamedTuple):
    """Why a column that we recognise cannot be planned with. Its table is refused unless it is neutral."""

    problem: str  # follows the heading in a sentence
    advice: str  # a sentence on how to get the right plan all the same
    is_neutral: Callable[[str], bool]  # whether a cell changes nothing
    answered_by: str = ""  # a `line.*` key that says what the column may have meant
    warns_if_answered: bool = False  # since the column may as well add to what that key says
    may_describe: bool = True  # above names or sizes, such a heading only gets a warning


@dataclass(frozen=True, eq=False)
class Field:
    """One column of a list of records."""

    name: str  # its key in a record
    title: str  # the heading that messages suggest
    headings: Words  # a column has this field if its whole heading is one of these
    cell_type: CellType[Any] = TEXT  # of fields that share a heading, a column has the one that its cells fit
    loose_headings: Words = NO_WORDS  # these count only if no other column has the field
    keywords: Words = NO_WORDS  # these count anywhere in a heading that names no field
    checked: bool = False  # the reader refuses a cell of another type. Otherwise the rule's reader does
    repeats: bool = False  # several columns may have it, as "Break 1" and "Break 2" do
    only_with: tuple[str, ...] = ()  # it means nothing unless the table also has one of these fields
    is_note: bool = False  # it is for people, and never changes a plan
    unsupported: Unsupported | None = None


class MatrixForm(Enum):
    """The kinds of matrix that a table may be written as, instead of a list."""

    SQUARE = "the same jobs or families along the top and down the side"
    LOOSE = "jobs on one side and machines on the other, with or without labels"


class Labels(NamedTuple):
    """The names that an instance has, by which a table's labels are known."""

    machines: Names
    items: Sequence[Names] = ()  # the jobs, and then the families if the table may be about those

    def has(self, label: str) -> bool:
        """Return whether a label is one of these names."""
        return any(names.find(label) is not None for names in (self.machines, *self.items))


@dataclass(frozen=True, eq=False)
class Schema:
    """One kind of side table."""

    setting: str  # the `line.*` key that names its file
    title: str  # what it holds, as in "a table of shifts"
    expected: str  # what the setting takes, as an error says it
    sheet_names: Words  # one of these in the name of a sheet says that it holds such a table
    fields: tuple[Field, ...]
    required: tuple[tuple[str, ...], ...]  # a header has at least one field of each of these groups
    key: tuple[str, ...] = ()  # no two records may agree in all these fields
    # Returns the field of a column whose heading is a name or a day, such as the times of one machine.
    field_by_label: Callable[[str, Labels], str | None] = lambda heading, labels: None
    # A column with an unknown heading is asked about if its cells are of one of these types, unless the table
    # has the field that is named with the type. Other unknown columns get a warning.
    suspicious: tuple[tuple[CellType[Any], str], ...] = ()
    matrix: MatrixForm | None = None
    value: str = ""  # the field that a matrix's cells hold
    # What a matrix's cell may say instead of being blank, in lower case.
    no_value: frozenset[str] = frozenset()

    def field(self, name: str) -> Field:
        """Return the field with that name."""
        return next(field for field in self.fields if field.name == name)

    @property
    def off_switch(self) -> str:
        """The override that confirms planning without the table."""
        return f"line.{self.setting}=false"


class TableQuestionError(InputError):
    """A table says something that cannot be planned with. The message ends with how to plan without it."""

    question: str  # the message without that end

    @classmethod
    def about(cls, schema: Schema, message: object) -> "TableQuestionError":
        """Return the error with that message, about a table of this schema."""
        error = cls(f"{message} To plan without the table, set {schema.off_switch}.")
        error.question = str(message)
        return error
