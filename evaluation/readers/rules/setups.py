"""From-to tables as the changeover times of an instance's jobs and machines."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from flowshop.evaluation.errors import InputError, counted, listing
from flowshop.evaluation.model.instance import InstanceData, Setups
from flowshop.evaluation.model.numbers import Numbers, as_numbers
from flowshop.evaluation.readers.cells.measures import stated_measure
from flowshop.evaluation.readers.cells.quantities import read_in_unit
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.grid import MAX_CELLS, Grid
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quote, quoted, warn
from flowshop.evaluation.readers.rules.changeovers import bare_changeovers, find_changeovers
from flowshop.evaluation.readers.rules.from_to import Changeovers
from flowshop.evaluation.readers.rules.grids import read_grids
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.rules.owners import find_owners
from flowshop.evaluation.readers.rules.pairs import find_pairs
from flowshop.evaluation.readers.rules.settings import read_setting

TABLE = "a from-to table of changeover times"


def read_setups(
    source: object, instance: InstanceData, stages: Mapping[str, list[int]] | None = None
) -> Setups:
    """The changeovers in a file's tables, which are of jobs or of families, for all machines or for each.

    A table may also name one of the `stages`, which each stand for several of the instance's machines.
    `source` may give a file for each machine, as in {Paint:colours.csv,all:others.csv}.
    """
    files = [
        (machine, str(path), *read_grids(path, "line.setups", TABLE)) for machine, path in _sources(source)
    ]
    origin = files[0][-1]
    of_jobs = _families(instance, [grid for *_, grids, _ in files for grid in grids])
    jobs, families = Names(instance.job_names), Names(dict.fromkeys(of_jobs))
    stages = {name: columns for name, columns in (stages or {}).items() if name not in instance.machine_names}
    machines = Names([*instance.machine_names, *stages], units=True)
    tables = [
        replace(table, machine=table.machine or machine, source=path)
        for machine, path, grids, name in files
        for table in _tables(grids, name, instance, machines, (jobs, families))
    ]
    names = _labelled_by(tables, jobs, families, instance)
    index = {name: group for group, name in enumerate(names.names)}
    groups = np.array(
        [index[member] for member in (instance.job_names if names is jobs else of_jobs)], np.int64
    )
    owners = find_owners(tables, instance, stages, machines)
    depth = 1 if owners == [()] else instance.machines
    if depth * len(index) ** 2 > MAX_CELLS:
        raise InputError(
            f"{origin} needs more than {MAX_CELLS:,} changeover times; group the jobs in families."
        )
    matrices: dict[int | None, Numbers] = {}
    for own, table in zip(owners, tables, strict=True):
        matrices |= dict.fromkeys(own or [None], _matrix(table, names, instance))
    for owner, columns in enumerate(stages.values(), instance.machines):
        matrices = {column: matrices[owner] for column in columns if owner in matrices} | matrices
    default = matrices.get(None, np.zeros((len(index), len(index)), np.int64))
    times = np.array([matrices.get(machine, default) for machine in range(depth)])
    if names is jobs:
        times[:, groups, groups] = 0  # no job follows itself; people write 999 there
    return Setups(groups, as_numbers(times, "Changeover times"))


def _sources(source: object) -> list[tuple[str, object]]:
    """Each file, after the machine that it was given for."""
    if not isinstance(source, dict) and not (
        str(source).startswith("{") and not is_file(str(source).partition("#")[0])
    ):
        return [("", source)]
    given = read_setting(source, "line.setups")
    if not isinstance(given, dict) or not given:
        raise InputError(f"line.setups takes {TABLE}, or one for each machine, as in {{Paint:colours.csv}}.")
    return list(given.items())


def _families(instance: InstanceData, grids: Sequence[Grid]) -> Sequence[str]:
    """Each job's. "Red" and "RED" are one, unless the tables have both."""
    families = instance.families or ()
    if len(set(map(fold, families))) == len(set(families)):
        return families
    cells = {cell for grid in grids for row in grid.rows for cell in row.cells}
    spellings, first = Counter(fold(name) for name in set(families) & cells), dict[str, str]()
    return [name if spellings[fold(name)] > 1 else first.setdefault(fold(name), name) for name in families]


def _tables(
    grids: Sequence[Grid], origin: str, instance: InstanceData, machines: Names, kinds: Sequence[Names]
) -> list[Changeovers]:
    found = (find_pairs(grid, machines, kinds) or find_changeovers(grid, kinds) for grid in grids)
    if tables := [table for own in found for table in own]:
        return tables
    if not (tables := [table for grid in grids for table in bare_changeovers(grid, instance.job_names)]):
        raise InputError(
            f"line.setups: {origin} holds no from-to table for {instance.name}. It needs the same names "
            f"along the top and down the side: {_kinds(instance)}."
        )
    warn(f"{origin} has no labels, so its rows and columns were taken in the order of the jobs.")
    return tables


def _kinds(instance: InstanceData) -> str:
    jobs = f"the jobs {quoted(instance.job_names, 5)}"
    if instance.families is None:
        return f"{jobs}, or families, which need a family column beside the jobs (columns.family)"
    return f"{jobs}, or the families {quoted(list(dict.fromkeys(instance.families)), 5)}"


def _labelled_by(
    tables: Sequence[Changeovers], jobs: Names, families: Names, instance: InstanceData
) -> Names:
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


def _matrix(table: Changeovers, names: Names, instance: InstanceData) -> Numbers:
    """[group before, group after]. Labels that the instance lacks are fine: a plant keeps one table."""
    size, place = len(names.names), table.grid.place(table.number)
    unit = next(filter(None, (stated_measure(title).unit for title in table.titles)), "")
    columns = [replace(column, above=column.above or unit) for column in table.columns]
    values = read_in_unit(columns, instance, meaning="a blank changeover time counts as 0")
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
