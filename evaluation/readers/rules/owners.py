"""Which machines each table of changeovers is for."""

import difflib
import re
from collections.abc import Mapping, Sequence

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData
from flowshop.evaluation.readers.cells.headings import like_machine, numbered_machine
from flowshop.evaluation.readers.cells.measures import bare_name, short_names
from flowshop.evaluation.readers.cells.spelling import UNITS
from flowshop.evaluation.readers.cells.words import WORDS, name_set, words_of
from flowshop.evaluation.readers.messages import quote, quoted, setting, typed, warn
from flowshop.evaluation.readers.rules.from_to import Changeovers
from flowshop.evaluation.readers.rules.labels import Names

EVERY = ("all", "*", "any")
_KINDS = "job product family machine time setup before after filler numbering per unit"
# The words of a title that single out no machine.
_GENERAL = WORDS["changeover title"].union(UNITS, *(WORDS[kind] for kind in _KINDS.split()))
_EXCEPT = name_set("except excluding without not other than außer ohne sauf excepto")

Owners = tuple[int, ...]  # none, for a table that serves all machines that have no table of their own


def find_owners(
    tables: Sequence[Changeovers], instance: InstanceData, stages: Mapping[str, list[int]], machines: Names
) -> list[Owners]:
    """`machines` are those of the instance, and then the `stages`."""
    origin = tables[0].grid.origin.partition("#")[0]
    from_zero = any(re.fullmatch(r"\D*0", x) for table in tables for x in (table.machine, *table.titles[:3]))
    in_order = len(tables) == instance.machines > 1
    if from_zero and in_order and not any(re.fullmatch(r"\D*0", name) for name in machines.names):
        return [(machine,) for machine in range(instance.machines)]
    owners = [_named_in(table, machines, instance, in_order) for table in tables]
    if in_order and not any(owners):
        warn(f"{origin} does not name the machines, so its {len(tables)} tables were taken in their order.")
        return [(machine,) for machine in range(instance.machines)]
    owners = [
        x or (() if table.machine else _hinted_at(table, machines))
        for table, x in zip(tables, owners, strict=True)
    ]
    seen = set[int | None]()
    for table, own in zip(tables, owners, strict=True):
        for owner in own or (None,):
            if owner in seen:
                whose = "all machines" if owner is None else quote(machines.names[owner])
                raise InputError(
                    f"{table.grid.place(table.number)}: found a second table for {whose}. Name each table's "
                    f"machine in its title, corner or sheet name: {quoted(machines.names)}."
                )
            seen.add(owner)
    served = [x for at, xs in enumerate(stages.values(), instance.machines) if at in seen for x in xs]
    missing = [
        name for at, name in enumerate(short_names(instance.machine_names)) if at not in (*seen, *served)
    ]
    if None not in seen and missing:
        warn(f"{origin} has no table for {quoted(missing)}, so there are no changeovers there.")
    elif None in seen and len(owners) > 1:
        general = tables[owners.index(())]
        warn(
            f"{general.grid.place(general.number)}: the table names no machine, so it serves "
            f"{quoted(missing)}."
        )
    return owners


def _named_in(table: Changeovers, machines: Names, instance: InstanceData, in_order: bool) -> Owners:
    label = table.machine
    if label.lower() in EVERY:
        return ()
    if label:
        found = machines.find(label)
        if found is None and label.isdecimal() and len(label) < 5 and 1 <= int(label) <= instance.machines:
            found = int(label) - 1
        mentions = [] if found is None else [found]
    else:
        title = next(filter(machines.mentioned, table.titles), "")
        mentions = list(dict.fromkeys(machines.mentioned(title)))
        if not _EXCEPT.isdisjoint(words_of(title)):
            raise _question(table, title, "names machines that the table may not be for", machines.names[0])
        label = next((title for title in table.titles if numbered_machine(title)), "") * (not in_order)
    if not mentions and label:
        raise InputError(
            f"{table.grid.place(table.number)}: {instance.name} has no machine {quote(label)}. "
            f"It has {quoted(machines.names, 20)}."
        )
    return tuple(mentions)


def _hinted_at(table: Changeovers, machines: Names) -> Owners:
    """A title that names no machine exactly may still mean one: by another form of its name, or a slip."""
    names = [bare_name(name) for name in machines.names]
    own = [[word for word in words_of(name) if len(word) > 2 and word not in _GENERAL] for name in names]
    labels = {word for label in {*table.before, *table.after} for word in words_of(label)}
    unknown = ""
    for title in table.titles:
        words = [
            x for x in words_of(title) if len(x) > 2 and not x.isdecimal() and x not in _GENERAL | labels
        ]
        akin = [at for at, name in enumerate(own) if any(_is_form_of(x, y) for x in words for y in name)]
        near = [
            at
            for at, name in enumerate(own)
            if any(difflib.get_close_matches(x, name, 1, 0.75) for x in words)
        ]
        if len(akin) == len(words) == 1 and not re.search(r"\d", title):
            warn(
                f"{table.grid.place(table.number)}: {quote(title)} was taken to mean "
                f"{quote(machines.names[akin[0]])}. "
                f"For all machines, set {_choice(table, 'all')}."
            )
            return (akin[0],)
        singled = not WORDS["machine"].isdisjoint(words_of(title)) and not {"all", "machines"} & set(
            words_of(title)
        )
        if akin or near or (0 < len(words) < 3 and (singled or like_machine(" ".join(words)))):
            raise _question(
                table,
                title,
                f"may name a machine, but is none of {quoted(names)}",
                names[[*akin, *near, 0][0]],
            )
        unknown = unknown or title * (bool(words) and title != table.grid.sheet)
    if unknown:
        warn(
            f"{table.grid.place(table.number)}: {quote(unknown)} names no machine, so the table serves all. "
            f"For one, set {_choice(table, names[-1])}."
        )
    return ()


def _is_form_of(word: str, other: str) -> bool:
    """As "painting" and "paintshop" are of "paint"."""
    short, long = sorted((word, other), key=len)
    return re.fullmatch(rf"{short.removesuffix('e')}(e|\w?ing|\w?er|s|shop|line|erei|ung)?", long) is not None


def _choice(table: Changeovers, machine: str) -> str:
    return setting("line.setups", f"{{{typed(machine)}:{typed(table.source)}}}")


def _question(table: Changeovers, title: str, cause: str, likely: str) -> InputError:
    return InputError(
        f"{table.grid.place(table.number)}: the title {quote(title)} {cause}. Say which machines the "
        "table is "
        f"for, as in {_choice(table, bare_name(likely))} or {_choice(table, 'all')}."
    )
