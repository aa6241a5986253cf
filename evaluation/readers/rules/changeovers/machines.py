"""Which machines each table of changeovers is for."""

import difflib
import re
from collections.abc import Mapping, Sequence

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import like_machine, numbered_machine
from flowshop.evaluation.readers.cells.measures import bare_name, short_names
from flowshop.evaluation.readers.cells.spelling import UNITS
from flowshop.evaluation.readers.cells.words import WORDS, name_set, words_of
from flowshop.evaluation.readers.messages import quote, quoted, setting, typed
from flowshop.evaluation.readers.rules.changeovers.tables import ChangeoverTable
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.words import is_wildcard, words

_GENERAL_KINDS = "job product family machine time setup before after filler numbering per unit"
# The words of a title that single out no machine.
_GENERAL = WORDS["changeover title"].union(UNITS, *(WORDS[kind] for kind in _GENERAL_KINDS.split()))
_OF_ANY_TABLE = words("changeovers", "sheet", "before", "after")
_EXCEPT = name_set("except excluding without not other than außer ohne sauf excepto")

# The machines that a table is for. With none, it serves all machines that have no table of their own.
Served = tuple[int, ...]


def machines_served(
    tables: Sequence[ChangeoverTable],
    instance: InstanceData,
    stages: Mapping[str, list[int]],
    machines: Names,
) -> list[Served]:
    """Return each table's machines. `machines` are the instance's columns, and then the `stages`."""
    # The sheets beside the orders were not listed by anyone, so their order means nothing.
    one_each = len(tables) == instance.machines > 1 and len({table.source for table in tables}) == 1
    in_their_order: list[Served] = [(machine,) for machine in range(instance.machines)]
    if one_each and _count_from_zero(tables, machines):
        return in_their_order
    served = [_named_by(table, machines, instance, one_each) for table in tables]
    if one_each and not any(served):
        warn(
            Topic.LABELS,
            f"the {len(tables)} tables name no machines, so they were taken in the machines' order.",
            place=_file_of(tables),
            remedy="If they are in another, write each machine's name above its table.",
        )
        return in_their_order
    for index, table in enumerate(tables):
        if not served[index] and not table.machine:
            served[index] = _hinted_at(table, machines)
    _refuse_second_tables(tables, served, machines)
    _report(tables, served, instance, stages, machines)
    return served


def _file_of(tables: Sequence[ChangeoverTable]) -> str:
    return tables[0].grid.origin.partition("#")[0]


def _count_from_zero(tables: Sequence[ChangeoverTable], machines: Names) -> bool:
    """Return whether the tables number their machines from 0, while the instance does not."""
    is_zeroth = re.compile(r"\D*0").fullmatch
    texts = [text for table in tables for text in (table.machine, *table.titles[:3])]
    return any(map(is_zeroth, texts)) and not any(map(is_zeroth, machines.names))


def _refuse_second_tables(tables: Sequence[ChangeoverTable], served: list[Served], machines: Names) -> None:
    seen = set[int | None]()
    for table, its_machines in zip(tables, served, strict=True):
        for machine in its_machines or (None,):
            if machine in seen:
                whose = "all machines" if machine is None else quote(machines.names[machine])
                raise InputError(
                    f"{table.place}: found a second table for {whose}. Name each table's machine in its "
                    f"title, corner or sheet name: {quoted(machines.names)}."
                )
            seen.add(machine)


def _report(
    tables: Sequence[ChangeoverTable],
    served: list[Served],
    instance: InstanceData,
    stages: Mapping[str, list[int]],
    machines: Names,
) -> None:
    """Log each table's machines, and warn of the machines that have no table of their own."""
    others = _without_own_table(served, instance, stages)
    for table, its_machines in zip(tables, served, strict=True):
        names = [machines.names[machine] for machine in its_machines] or others
        table.use.remarks.append(f"It gives the changeovers on {quoted(names) or 'no machine'}.")
    if () not in served:
        # A sheet that is named after its machine, as "Changeovers Paint" is, is surely meant for no other.
        if others and not all(machines.mentioned(table.grid.sheet) for table in tables):
            warn(
                Topic.MISSING_VALUE,
                f"there is no table for {quoted(others)}, so there are no changeovers there.",
                place=_file_of(tables),
                remedy="If they have some, add a table for each, or one that names no machine.",
            )
    elif len(tables) > 1 and not (general := tables[served.index(())]).machine:
        warn(Topic.LABELS, f"the table names no machine, so it serves {quoted(others)}.", place=general.place)


def _without_own_table(
    served: list[Served], instance: InstanceData, stages: Mapping[str, list[int]]
) -> list[str]:
    """Return the names of the columns that no table names, be it by their stage."""
    named = {machine for machines in served for machine in machines}
    for stage, columns in enumerate(stages.values(), instance.machines):
        if stage in named:
            named.update(columns)
    return [name for column, name in enumerate(short_names(instance.machine_names)) if column not in named]


def _named_by(table: ChangeoverTable, machines: Names, instance: InstanceData, one_each: bool) -> Served:
    """Return the machines that a table's column of machines, or else its nearest title, names exactly."""
    if table.machine:
        return _labelled(table, machines, instance)
    title = next(filter(machines.mentioned, table.titles), "")
    if not _EXCEPT.isdisjoint(words_of(title)):
        raise _question(table, title, "names machines that the table may not be for", machines.names[0])
    numbered = next(filter(numbered_machine, table.titles), "")
    if not title and numbered and not one_each:
        raise _no_such_machine(table, numbered, machines, instance)
    return tuple(dict.fromkeys(machines.mentioned(title)))


def _labelled(table: ChangeoverTable, machines: Names, instance: InstanceData) -> Served:
    """Return the machine that a table's label gives by name or by number, or none for a wildcard."""
    label = table.machine
    found = machines.find(label)
    if label.lower() == "all" or (found is None and is_wildcard(label)):
        return ()
    if found is not None:
        return (found,)
    if label.isdecimal() and len(label) < 5 and 1 <= int(label) <= instance.machines:
        return (int(label) - 1,)
    raise _no_such_machine(table, label, machines, instance)


def _no_such_machine(
    table: ChangeoverTable, label: str, machines: Names, instance: InstanceData
) -> InputError:
    return InputError(
        f"{table.place}: {instance.name} has no machine {quote(label)}. It has {quoted(machines.names, 20)}."
    )


def _hinted_at(table: ChangeoverTable, machines: Names) -> Served:
    """Return the machine that a title means by another form of its name. Ask if it may mean one by a slip."""
    names = [bare_name(name) for name in machines.names]
    labels = set().union(*map(words_of, {*table.before, *table.after}))
    unknown_title = ""
    for title in table.titles:
        telling = [word for word in _telling_words(title) if not word.isdecimal() and word not in labels]
        if (machine := _machine_meant(table, title, telling, names)) is not None:
            warn(
                Topic.LABELS,
                f"{quote(title)} was taken to mean {quote(machines.names[machine])}.",
                place=table.place,
                remedy=f"For all machines, set {_choice(table, 'all')}.",
            )
            return (machine,)
        if telling and title != table.grid.sheet:
            unknown_title = unknown_title or title
    if unknown_title:
        warn(
            Topic.LABELS,
            f"{quote(unknown_title)} names no machine, so the table serves all.",
            place=table.place,
            remedy=f"For one, set {_choice(table, names[-1])}.",
        )
    return ()


def _telling_words(text: str) -> list[str]:
    """Return the words of a title or a name that could single out a machine."""
    return [
        word
        for word in words_of(text)
        if len(word) > 2 and word not in _GENERAL and word not in _OF_ANY_TABLE
    ]


def _machine_meant(table: ChangeoverTable, title: str, telling: list[str], names: list[str]) -> int | None:
    """Return the machine that a title's one telling word is a form of, or None. Asks if it is unsure."""
    akin = [machine for machine, name in enumerate(names) if _has_form_of(telling, name)]
    if len(akin) == len(telling) == 1 and not re.search(r"\d", title):
        return akin[0]
    near = [machine for machine, name in enumerate(names) if _has_slip_for(telling, name)]
    if akin or near or _sounds_like_machine(title, telling):
        likely = names[[*akin, *near, 0][0]]
        raise _question(table, title, f"may name a machine, but is none of {quoted(names)}", likely)
    return None


def _has_form_of(telling: list[str], name: str) -> bool:
    """Return whether a word is a form of one in a name, as "painting" and "paintshop" are of "paint"."""
    pairs = (sorted((word, other), key=len) for word in telling for other in _telling_words(name))
    endings = r"(e|\w?ing|\w?er|s|shop|line|erei|ung)?"
    return any(re.fullmatch(short.removesuffix("e") + endings, long) for short, long in pairs)


def _has_slip_for(telling: list[str], name: str) -> bool:
    return any(difflib.get_close_matches(word, _telling_words(name), 1, 0.75) for word in telling)


def _sounds_like_machine(title: str, telling: list[str]) -> bool:
    """Return whether a title is like "Machine: Okuma" or "Oven"."""
    all_words = set(words_of(title))
    says_one_machine = not WORDS["machine"].isdisjoint(all_words) and all_words.isdisjoint(
        {"all", "machines"}
    )
    return 0 < len(telling) < 3 and (says_one_machine or like_machine(" ".join(telling)))


def _choice(table: ChangeoverTable, machine: str) -> str:
    """Return the override that gives a table's file to one machine, or to "all"."""
    return setting("line.setups", f"{{{typed(machine)}:{typed(table.source)}}}")


def _question(table: ChangeoverTable, title: str, cause: str, likely: str) -> InputError:
    return InputError(
        f"{table.place}: the title {quote(title)} {cause}. Say which machines the table is for, as in "
        f"{_choice(table, bare_name(likely))} or {_choice(table, 'all')}."
    )
