"""From the files that `line.setups` names to the changeover times of an instance's jobs and machines."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.instance import InstanceData, Setups
from flowshop.evaluation.model.numbers import Numbers, as_numbers
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.grid import MAX_CELLS, Grid
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import quoted
from flowshop.evaluation.readers.rules.changeovers.machines import Served, machines_served
from flowshop.evaluation.readers.rules.changeovers.tables import ChangeoverTable, changeover_tables
from flowshop.evaluation.readers.rules.changeovers.times import read_times
from flowshop.evaluation.readers.rules.settings import read_setting
from flowshop.evaluation.readers.rules.table_files import TableFile, open_table_file
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.side_tables.reader import read_side_tables
from flowshop.evaluation.readers.side_tables.schema import Labels
from flowshop.evaluation.readers.side_tables.schemas import CHANGEOVERS
from flowshop.evaluation.readers.side_tables.words import is_wildcard


def read_setups(source: object, instance: InstanceData, stages: Mapping[str, list[int]]) -> Setups:
    """Return the changeovers in a file's tables: of jobs or of families, for all machines or for each.

    A table may also name one of the `stages`, which each stand for some of the instance's columns.
    `source` may give a file for each machine, as in {Paint:colours.csv,all:others.csv}.
    """
    files = [(machine, open_table_file(path, CHANGEOVERS)) for machine, path in _sources(source)]
    family_of_job = _families(instance, [grid for _, file in files for grid in file.grids])
    jobs, families = Names(instance.job_names), Names(dict.fromkeys(family_of_job))
    stages = {name: columns for name, columns in stages.items() if name not in instance.machine_names}
    labels = Labels(Names([*instance.machine_names, *stages], units=True), (jobs, families))
    tables = [table for machine, file in files for table in _tables_in(file, machine, labels, instance)]
    if _is_by_family(tables, jobs, families, instance):
        times = _times_by_column(tables, families, instance, stages, labels.machines)
        numbers = {name: number for number, name in enumerate(families.names)}
        groups = np.array(list(map(numbers.get, family_of_job)), np.int64)
    else:
        times = _times_by_column(tables, jobs, instance, stages, labels.machines)
        groups = np.arange(instance.jobs, dtype=np.int64)
        times[:, groups, groups] = 0  # no job follows itself; people write 999 there
    return Setups(groups, as_numbers(times, "Changeover times"))


def _sources(source: object) -> list[tuple[str, object]]:
    """Return each file after the machine that it was given for, which is "" if none was named."""
    is_typed_by_name = (
        isinstance(source, str) and source.startswith("{") and not is_file(source.partition("#")[0])
    )
    if not isinstance(source, dict) and not is_typed_by_name:
        return [("", source)]
    given = read_setting(source, "line.setups")
    if not isinstance(given, dict) or not given:
        raise InputError(
            f"line.setups takes {CHANGEOVERS.expected}, or one for each machine, as in {{Paint:colours.csv}}."
        )
    return list(given.items())


def _families(instance: InstanceData, grids: Sequence[Grid]) -> Sequence[str]:
    """Return each job's family. "Red" and "RED" are one, unless the tables have both."""
    families = instance.families or ()
    if len(set(map(fold, families))) == len(set(families)):
        return families
    cells = {cell for grid in grids for row in grid.rows for cell in row.cells}
    spellings = Counter(fold(name) for name in set(families) & cells)
    first: dict[str, str] = {}
    return [name if spellings[fold(name)] > 1 else first.setdefault(fold(name), name) for name in families]


def _tables_in(
    file: TableFile, machine: str, labels: Labels, instance: InstanceData
) -> list[ChangeoverTable]:
    """Return a file's tables. Those that name no machine are for `machine`. Raises InputError."""
    tables = [
        replace(table, machine=table.machine or machine, source=file.source_of(table.grid))
        for found in read_side_tables(file.grids, CHANGEOVERS, labels)
        for table in changeover_tables(found, labels.machines)
    ]
    if not tables:
        raise InputError(
            f"line.setups: {file.name} holds no from-to table for {instance.name}.{file.found} It needs "
            "the headings From, To and Time, or the same names along the top and down the side: "
            f"{_usable_labels(instance)}."
        )
    return tables


def _usable_labels(instance: InstanceData) -> str:
    """Return the labels that a table may have, as an error says them."""
    jobs = f"the jobs {quoted(instance.job_names, 5)}"
    if instance.families is None:
        return f"{jobs}, or families, which need a family column beside the jobs (columns.family)"
    return f"{jobs}, or the families {quoted(list(dict.fromkeys(instance.families)), 5)}"


def _is_by_family(
    tables: Sequence[ChangeoverTable], jobs: Names, families: Names, instance: InstanceData
) -> bool:
    """Return whether the tables' labels cover the families better than the jobs. Raises InputError."""
    labels = {label for table in tables for label in (*table.before, *table.after)}
    job_share, family_share = _share(jobs, labels), _share(families, labels)
    if not job_share and not family_share:
        if not all(map(is_wildcard, labels)):
            raise InputError(
                f"{tables[0].place}: the table names {quoted(sorted(labels))}, but it needs "
                f"{_usable_labels(instance)}."
            )
        by_family = instance.families is not None
    elif job_share == family_share:
        by_family = instance.families != instance.job_names and _says_families(tables[0])
    else:
        by_family = family_share > job_share
    if by_family:
        _refuse_blank_families(instance)
    return by_family


def _share(names: Names, labels: set[str]) -> float:
    """Return the share of the names that some label means."""
    return len(set(map(names.find, labels)) - {None}) / max(len(names.names), 1)


def _says_families(table: ChangeoverTable) -> bool:
    """Return whether a title says that labels which could also be jobs are families. If not, warn."""
    if any("famil" in title.lower() for title in table.titles):
        return True
    remedy = "If they are families, write 'Family' in the corner."
    warn(Topic.LABELS, "the labels were read as jobs.", place=table.place, remedy=remedy)
    return False


def _refuse_blank_families(instance: InstanceData) -> None:
    pairs = zip(instance.job_names, instance.families or (), strict=True)
    if blank := [job for job, family in pairs if not family]:
        raise InputError(
            f"{instance.name} gives no family for {quoted(blank)}; changeovers need one for each job."
        )


def _times_by_column(
    tables: Sequence[ChangeoverTable],
    names: Names,
    instance: InstanceData,
    stages: Mapping[str, list[int]],
    machines: Names,
) -> Numbers:
    """Return the times [column, group before, group after], with one matrix if it serves all columns."""
    served = machines_served(tables, instance, stages, machines)
    depth = 1 if served == [()] else instance.machines
    size = len(names.names)
    if depth * size**2 > MAX_CELLS:
        raise InputError(
            f"{tables[0].grid.origin} needs more than {MAX_CELLS:,} changeover times; "
            "group the jobs in families."
        )
    general, matrices = _read_tables(tables, served, names, instance)
    for stage, columns in enumerate(stages.values(), instance.machines):
        if stage in matrices:
            matrices = dict.fromkeys(columns, matrices[stage]) | matrices
    return np.array([matrices.get(column, general) for column in range(depth)])


def _read_tables(
    tables: Sequence[ChangeoverTable], served: Sequence[Served], names: Names, instance: InstanceData
) -> tuple[Numbers, dict[int, Numbers]]:
    """Return the times for the machines that have no table of their own, and those of each that has one."""
    general_table = tables[served.index(())] if () in served else None
    general: Numbers = np.zeros((len(names.names),) * 2, np.int64)
    if general_table:
        general = read_times(general_table, names, instance, None)
    matrices: dict[int, Numbers] = {}
    for table, machines in zip(tables, served, strict=True):
        if machines:
            is_same_list = general_table is not None and table.is_list and table.use is general_table.use
            times = read_times(table, names, instance, general if is_same_list else None)
            matrices |= dict.fromkeys(machines, times)
    return general, matrices
