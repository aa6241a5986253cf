"""Times by job, stage and machine: one shop with a choice of machines at each stage."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from flowshop.evaluation.errors import InputError, counted
from flowshop.evaluation.notices import Topic, warn
from flowshop.evaluation.readers.cells.headings import like_job, like_machine, role_of
from flowshop.evaluation.readers.cells.spelling import counts_up, is_number
from flowshop.evaluation.readers.grid import check_cells
from flowshop.evaluation.readers.messages import quote
from flowshop.evaluation.readers.structured.document import Json, as_cell
from flowshop.evaluation.readers.structured.keys import (
    names_machine_counts,
    names_stages,
    names_times,
    side_of,
)
from flowshop.evaluation.readers.structured.metadata import Metadata
from flowshop.evaluation.readers.structured.nesting import Label, Nesting, read_nesting

# The levels at which a file may have the job, the stage and the machine, the most usual first.
LEVELS = {
    "job, stage and machine": (0, 1, 2),
    "stage, job and machine": (1, 0, 2),
    "stage, machine and job": (2, 0, 1),
}
JOBS_FIRST = next(iter(LEVELS))


def find_nesting(value: Json, key: str, sibling_keys: Iterable[str]) -> Nesting | None:
    """Return the nested times under a key, if they are one shop's. Several instances can look alike."""
    nesting = read_nesting(value)
    if nesting is None:
        return None
    sibling_keys = list(sibling_keys)
    if any(map(names_machine_counts, sibling_keys)):
        return nesting
    if _are_pairs(nesting):
        return None
    is_declared = names_times(key) or side_of(key) or any(map(names_stages, sibling_keys))
    return nesting if is_declared or _shows_stages(nesting) else None


def _are_pairs(nesting: Nesting) -> bool:
    """Return whether the innermost lists look like pairs of a machine's number and a time."""
    routes = []
    for middles in nesting.times.values():
        if any(list(inners) != [0, 1] for inners in middles.values()):
            return False
        routes.append(tuple(as_cell(inners[0]) for inners in middles.values()))
    is_one_route = len(routes) > 2 and len(set(routes)) == 1
    return is_one_route or all(
        counts_up(sorted(route, key=lambda cell: (len(cell), cell))) for route in routes
    )


def _shows_stages(nesting: Nesting) -> bool:
    """Return whether the names or the shape rule out that each outer member is an instance of its own."""
    first = next(iter(nesting.times.values()))
    fields = next(iter(nesting.outer_fields.values()))
    if any(role_of(key) in ("job", "due", "release") and isinstance(fields[key], str) for key in fields):
        return True
    if (
        _mostly(like_job, nesting.times)
        or _mostly(like_machine, nesting.times)
        or _mostly(like_machine, first)
    ):
        return True
    # The rows of an instance would all have the same machines.
    is_uneven = len({tuple(inners) for inners in first.values()}) > 1
    return is_uneven and len(nesting.times) > 1


def _mostly(test: Callable[[str], bool], labels: Iterable[Label]) -> bool:
    """Return whether at least half of the labels are names that pass a test."""
    passed = [isinstance(label, str) and test(label) for label in labels]
    return any(passed) and 2 * sum(passed) >= len(passed)


@dataclass
class StagedTimes:
    """Nested times, under one reading of which level is which."""

    levels: str  # a key of LEVELS
    times: dict[Label, dict[tuple[Label, Label], Json]] = field(default_factory=dict)  # by job, then column
    stages: dict[Label, dict[Label, None]] = field(default_factory=dict)  # each one's machines, in order

    @property
    def columns(self) -> list[tuple[Label, Label]]:
        """Return the stage and the machine of each column of times."""
        return [(stage, machine) for stage, machines in self.stages.items() for machine in machines]

    @property
    def counts(self) -> list[int]:
        """Return the number of machines at each stage."""
        return [len(machines) for machines in self.stages.values()]


def arrange(nesting: Nesting, key: str, metadata: Metadata, rows: str | None, origin: str) -> StagedTimes:
    """Return the reading that fits the lengths of the lists, the stated sizes, and the setting `rows`."""
    allowed = [levels for levels in LEVELS if rows is None or (levels == JOBS_FIRST) == (rows == "jobs")]
    readings = [_without_padding(_reading(nesting, levels), metadata) for levels in allowed]
    faults = [_fault(reading, nesting, metadata) for reading in readings]
    fitting = [reading for reading, fault in zip(readings, faults, strict=True) if not fault]
    if not fitting:
        raise InputError(f"{origin} has its times by {allowed[0]}, but {faults[0]}")
    scores = [_plausibility(reading, _outer_side(nesting, key)) for reading in fitting]
    best = fitting[scores.index(max(scores))]
    if scores.count(max(scores)) > 1:
        _warn_of_guess(best, origin)
    check_cells(len(best.times), len(best.times) * len(best.columns), origin)
    return best


def _warn_of_guess(reading: StagedTimes, origin: str) -> None:
    if reading.levels == JOBS_FIRST:
        remedy = "If the outer level is the stages, set rows=machines; rows=jobs confirms it."
    else:
        remedy = 'If that is wrong, put "machines_per_stage" and "num_jobs" beside the times.'
    shape = f"{counted(len(reading.times), 'job')} and {counted(len(reading.stages), 'stage')}"
    warn(Topic.LAYOUT, f"the times were read by {reading.levels}: {shape}.", place=origin, remedy=remedy)


def _reading(nesting: Nesting, levels: str) -> StagedTimes:
    reading = StagedTimes(levels)
    if levels == JOBS_FIRST:  # a job, or a stage of the first job, may have no time at all
        reading.times = {job: {} for job in nesting.times}
        longest = max(nesting.times.values(), key=len)
        reading.stages = {stage: {} for stage in longest}
    for labels, time in nesting.cells():
        job, stage, machine = (labels[level] for level in LEVELS[levels])
        reading.stages.setdefault(stage, {})[machine] = None
        reading.times.setdefault(job, {})[stage, machine] = time
    reading.stages = {stage: machines or {0: None} for stage, machines in reading.stages.items()}
    return reading


def _without_padding(reading: StagedTimes, metadata: Metadata) -> StagedTimes:
    """Return a reading without the nulls or zeros that fill lists up beyond the stated number of machines."""
    counts = dict(zip(reading.stages, metadata.machine_counts(len(reading.stages)), strict=False))
    for column in reading.columns:
        stage, machine = column
        is_beyond = isinstance(machine, int) and machine >= max(counts.get(stage, machine + 1), 1)
        if is_beyond and all(times.get(column) in (None, "0") for times in reading.times.values()):
            del reading.stages[stage][machine]
            for times in reading.times.values():
                times.pop(column, None)
    return reading


def _fault(reading: StagedTimes, nesting: Nesting, metadata: Metadata) -> str:
    """Return why a reading does not fit the file, or "" if it does."""
    return _size_fault(reading, metadata) or _stage_fault(reading, nesting) or _machine_fault(reading)


def _size_fault(reading: StagedTimes, metadata: Metadata) -> str:
    """Return how a reading contradicts the sizes that the file states, or "" if it does not."""
    if metadata.sizes.get("jobs", len(reading.times)) != len(reading.times):
        return f"for {len(reading.times):,} jobs, while it promises {metadata.sizes['jobs']:,}. Correct one."
    if metadata.stage_count not in (None, len(reading.stages)):
        return f"for {len(reading.stages):,} stages, while it promises {metadata.stage_count:,}. Correct one."
    promised = metadata.machine_counts(len(reading.stages))
    if promised and promised != reading.counts:
        return f"with {reading.counts} machines a stage, while it promises {promised}. Correct one."
    return ""


def _stage_fault(reading: StagedTimes, nesting: Nesting) -> str:
    """Return which job's list of stages is not as long as the others', or ""."""
    lengths = Counter(map(len, nesting.times.values()))
    if reading.levels != JOBS_FIRST or 0 not in reading.stages or len(lengths) == 1:
        return ""
    job = min(nesting.times, key=lambda job: lengths[len(nesting.times[job])])
    return (
        f"job {_name(job)} has {counted(len(nesting.times[job]), 'stage')}, unlike the others. "
        "Give every stage, with null for one that the job skips, and set line.skip=true."
    )


def _machine_fault(reading: StagedTimes) -> str:
    """Return where a job lacks the time on a machine, or "". Only an object may leave a member out."""
    for job, times in reading.times.items():
        given = Counter(stage for stage, _ in times)
        may_skip_stage = isinstance(job, str) or reading.levels == JOBS_FIRST
        for stage, machines in reading.stages.items():
            is_partial_list = given[stage] > 0 and 0 in machines
            if given[stage] < len(machines) and (is_partial_list or not may_skip_stage):
                return (
                    f"job {_name(job)} has {counted(given[stage], 'time')} at stage {_name(stage)}, which "
                    f"has {len(machines)} machines. Give one for each, with null where the job cannot use it."
                )
    return ""


def _outer_side(nesting: Nesting, key: str) -> str | None:
    """Return whether keys call the outer members "jobs" or "machines", which stands for stages too."""
    fields = next(iter(nesting.outer_fields.values()))
    plain_keys = (name for name, value in fields.items() if isinstance(value, str))
    return next(filter(None, map(side_of, (key, *plain_keys))), None)


def _plausibility(reading: StagedTimes, outer_side: str | None) -> tuple[int, float]:
    """Return how well the names suit a reading, and then the share of its table that has a value."""
    machines = [machine for _, machine in reading.columns]
    suits_keys = outer_side == ("jobs" if reading.levels == JOBS_FIRST else "machines")
    evidence = (
        3 * suits_keys
        + _mostly(like_job, reading.times)
        + _mostly(like_machine, reading.stages)
        + _mostly(like_machine, machines)
    )
    return evidence, sum(map(len, reading.times.values())) / (len(reading.times) * len(machines))


def _name(label: Label) -> str:
    return quote(label) if isinstance(label, str) else str(label + 1)


def stage_names(reading: StagedTimes, metadata: Metadata) -> dict[Label, str]:
    """Return each stage's name: its own, or that of a list beside the times, or else "Stage 1" and so on."""
    listed = metadata.take_names(len(reading.stages), of_stages=True)
    names: dict[Label, str] = {}
    for index, stage in enumerate(reading.stages):
        if isinstance(stage, str):
            names[stage] = f"Stage {stage}" if is_number(stage) else stage
        else:
            names[stage] = listed[index] if listed else f"Stage {index + 1}"
    return names


def machine_names(
    reading: StagedTimes, stages: dict[Label, str], metadata: Metadata, origin: str
) -> list[str]:
    """Return a name for each column. Machines without one of their own are named after their stage."""
    columns = reading.columns
    uses = Counter(machine for _, machine in columns if isinstance(machine, str))
    if not uses and (listed := metadata.take_names(len(columns), of_stages=False)):
        return listed
    repeats = len(uses) < uses.total()
    names = []
    for stage, machine in columns:
        if isinstance(machine, int):
            names.append(_numbered(stages[stage], machine, len(reading.stages[stage])))
        elif uses[machine] > 1 and isinstance(stage, int):
            raise InputError(
                f"{origin}: the machine {quote(machine)} is at more than one stage, but in a flow shop each "
                "serves one. If these are different machines, give each a name of its own."
            )
        else:
            names.append(f"{stages[stage]} {machine}" if repeats or is_number(machine) else machine)
    return names


def _numbered(stage: str, index: Label, count: int) -> str:
    """Return the name of one of a stage's machines, as `line.parallel` would give it."""
    if count == 1:
        return stage
    return f"{stage}{'.' if stage[-1:].isdigit() else ' '}{int(index) + 1}"
