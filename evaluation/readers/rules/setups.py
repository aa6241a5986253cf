"""From-to tables as the changeover times of an instance's jobs and machines."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from flowshop.evaluation.errors import InputError, counted, listing
from flowshop.evaluation.instance import Instance, Numbers, Setups, as_numbers
from flowshop.evaluation.readers.cells.headings import numbered_machine
from flowshop.evaluation.readers.cells.quantities import read_in_unit
from flowshop.evaluation.readers.grid import MAX_CELLS
from flowshop.evaluation.readers.messages import quote, quoted, warn
from flowshop.evaluation.readers.rules.changeovers import bare_changeovers, find_changeovers
from flowshop.evaluation.readers.rules.from_to import Changeovers
from flowshop.evaluation.readers.rules.grids import read_grids
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.rules.pairs import find_pairs


def read_setups(source: object, instance: Instance, stages: Mapping[str, list[int]] | None = None) -> Setups:
    """The changeovers in a file's tables, which are of jobs or of families, for all machines or for each.

    A table may also name one of the `stages`, which each stand for several of the instance's machines.
    """
    grids, origin = read_grids(source, "line.setups", "a from-to table of changeover times")
    jobs = Names(instance.job_names)
    families = Names(dict.fromkeys(instance.families or ()))
    stages = {name: columns for name, columns in (stages or {}).items() if name not in instance.machine_names}
    machines, kinds = (
        Names([*instance.machine_names, *stages], units=bool(instance.equipment)),
        (jobs, families),
    )
    found = (find_pairs(grid, machines, kinds) or find_changeovers(grid, kinds) for grid in grids)
    tables = [table for own in found for table in own]
    if not tables:
        tables = [table for grid in grids for table in bare_changeovers(grid, instance.job_names)]
        if not tables:
            raise InputError(
                f"line.setups: {origin} holds no from-to table for {instance.name}. It needs the same names "
                f"along the top and down the side: {_kinds(instance)}."
            )
        warn(f"{origin} has no labels, so its rows and columns were taken in the order of the jobs.")
    names = _labelled_by(tables, jobs, families, instance)
    members = instance.job_names if names is jobs else instance.families or ()
    index = {name: group for group, name in enumerate(names.names)}
    groups = np.array([index[member] for member in members], np.int64)
    owners = _machines_of(tables, instance, stages, origin)
    depth = 1 if owners == [None] else instance.machines
    if depth * len(index) ** 2 > MAX_CELLS:
        raise InputError(
            f"{origin} needs more than {MAX_CELLS:,} changeover times; group the jobs in families."
        )
    matrices = {owner: _matrix(table, names, instance) for owner, table in zip(owners, tables, strict=True)}
    for owner, columns in enumerate(stages.values(), instance.machines):
        matrices = {column: matrices[owner] for column in columns if owner in matrices} | matrices
    default = matrices.get(None, np.zeros((len(index), len(index)), np.int64))
    times = np.array([matrices.get(machine, default) for machine in range(depth)])
    if names is jobs:
        times[:, groups, groups] = 0  # no job follows itself; people write 999 there
    return Setups(groups, as_numbers(times, "Changeover times"))


def _kinds(instance: Instance) -> str:
    jobs = f"the jobs {quoted(instance.job_names, 5)}"
    if instance.families is None:
        return f"{jobs}, or families, which need a family column beside the jobs (columns.family)"
    return f"{jobs}, or the families {quoted(list(dict.fromkeys(instance.families)), 5)}"


def _labelled_by(tables: Sequence[Changeovers], jobs: Names, families: Names, instance: Instance) -> Names:
    """Whichever of the two the labels cover better."""
    labels = list({label for table in tables for label in (*table.before, *table.after)})
    job_share, family_share = (
        len({kind.find(label) for label in labels} - {None}) / max(len(kind.names), 1)
        for kind in (jobs, families)
    )
    place = tables[0].grid.place(tables[0].number)
    if not job_share and not family_share:
        raise InputError(
            f"{place}: the table names {quoted(sorted(labels))}, but it needs {_kinds(instance)}."
        )
    if job_share == family_share and instance.families != instance.job_names:
        if any("famil" in title.lower() for title in tables[0].titles):
            return families
        warn(f"{place}: the labels were read as jobs. If they are families, write 'Family' in the corner.")
    if family_share > job_share and "" in families.names:
        blank = [job for job, x in zip(instance.job_names, instance.families or (), strict=True) if not x]
        raise InputError(
            f"{instance.name} gives no family for {quoted(blank)}; changeovers need one for each job."
        )
    return families if family_share > job_share else jobs


def _machines_of(
    tables: Sequence[Changeovers], instance: Instance, stages: Mapping[str, list[int]], origin: str
) -> list[int | None]:
    """Each table's machine; None for a table that serves all that have none of their own."""
    machines = Names([*instance.machine_names, *stages], units=bool(instance.equipment))
    from_zero = any(re.fullmatch(r"\D*0", x) for table in tables for x in (table.machine, *table.titles[:3]))
    in_order = len(tables) == instance.machines > 1
    if from_zero and in_order and not any(re.fullmatch(r"\D*0", name) for name in machines.names):
        return list(range(instance.machines))
    owners = [_machine_of(table, machines, instance, in_order) for table in tables]
    if in_order and all(owner is None for owner in owners):
        warn(f"{origin} does not name the machines, so its {len(tables)} tables were taken in their order.")
        return list(range(instance.machines))
    for index, (table, owner) in enumerate(zip(tables, owners, strict=True)):
        if owner in owners[:index]:
            whose = "all machines" if owner is None else quote(machines.names[owner])
            raise InputError(
                f"{table.grid.place(table.number)}: found a second table for {whose}. Name each table's "
                f"machine in its title, corner or sheet name: {quoted(machines.names)}."
            )
    served = [x for at, xs in enumerate(stages.values(), instance.machines) if at in owners for x in xs]
    missing = [name for at, name in enumerate(instance.machine_names) if at not in (*owners, *served)]
    if None not in owners and missing:
        warn(f"{origin} has no table for {quoted(missing)}, so there are no changeovers there.")
    elif None in owners and len(owners) > 1:
        general = tables[owners.index(None)]
        warn(
            f"{general.grid.place(general.number)}: the table names no machine, "
            f"so it serves {quoted(missing)}."
        )
    return owners


def _machine_of(table: Changeovers, machines: Names, instance: Instance, in_order: bool) -> int | None:
    label = table.machine
    if label.lower() in ("all", "*", "any"):
        return None
    if label:
        found = machines.find(label)
        if found is None and label.isdecimal() and len(label) < 5 and 1 <= int(label) <= instance.machines:
            return int(label) - 1
    else:
        mentions = next(filter(None, map(machines.mentioned, table.titles)), [])
        if len(set(mentions)) > 1:
            return None
        found = mentions[0] if mentions else None
        label = next((title for title in table.titles if numbered_machine(title)), "") * (not in_order)
    if found is None and label:
        raise InputError(
            f"{table.grid.place(table.number)}: {instance.name} has no machine {quote(label)}. "
            f"It has {quoted(machines.names, 20)}."
        )
    return found


def _matrix(table: Changeovers, names: Names, instance: Instance) -> Numbers:
    """[group before, group after]. Labels that the instance lacks are fine: a plant keeps one table."""
    size, place = len(names.names), table.grid.place(table.number)
    values = read_in_unit(table.columns, instance, meaning="a blank changeover time counts as 0")
    before, after = (
        np.array([-1 if (found := names.find(x)) is None else found for x in labels], np.int64)
        for labels in (table.before, table.after)
    )
    if table.paired:
        return _from_pairs(table, before, after, values[:, 0], names)
    for side, groups in (("row", before), ("column", after)):
        if missing := sorted(set(range(size)) - set(groups.tolist())):
            raise InputError(
                f"{place}: the table has no {side} for {quoted([names.names[x] for x in missing])}. "
                f"Add {counted(len(missing), side)}, with 0 for no changeover."
            )
    matrix = np.zeros((size, size), values.dtype)
    matrix[np.ix_(before[before >= 0], after[after >= 0])] = values[np.ix_(before >= 0, after >= 0)]
    return matrix


def _from_pairs(
    table: Changeovers, before: Numbers, after: Numbers, values: Numbers, names: Names
) -> Numbers:
    size = len(names.names)
    matrix, given = np.zeros((size, size), values.dtype), np.zeros((size, size), bool)
    for row in np.flatnonzero((before >= 0) & (after >= 0)).tolist():
        pair = before[row], after[row]
        if given[pair] and matrix[pair] != values[row]:
            raise InputError(
                f"{table.columns[0].place(row)}: the changeover from {quote(table.before[row])} to "
                f"{quote(table.after[row])} already has the time {matrix[pair]}; give it one."
            )
        matrix[pair], given[pair] = values[row], True
    np.fill_diagonal(given, True)
    if len(missing := np.argwhere(~given)):
        pairs = [f"{quote(names.names[x])} to {quote(names.names[y])}" for x, y in missing[:8]]
        where = table.grid.origin + (f", machine {quote(table.machine)}" if table.machine else "")
        warn(f"{where}: a changeover with no row counts as 0: {listing(pairs, 8, len(missing))}.")
    return matrix
