"""Give each key of a sweep only to the runs that use it. A single run would refuse a key that it ignores."""

from collections import defaultdict
from collections.abc import Sequence

from flowshop.evaluation.errors import listing
from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.configuration.keys import UnusedError
from flowshop.pipelines.configuration.overrides import key_of
from flowshop.pipelines.study.grid import Job
from flowshop.pipelines.wiring.stages import keys_for_stages


def unused_keys(composer: Composer, overrides: Sequence[str]) -> dict[str, UnusedError]:
    """Return each of the overridden keys that the run would not use, with the error that says why."""
    unused: dict[str, UnusedError] = {}
    while True:
        kept = [each for each in overrides if key_of(each) not in unused]
        try:
            keys_for_stages(composer.config(kept))
        except UnusedError as error:
            if not (keys := [key for key in map(key_of, kept) if f"{key}.".startswith(f"{error.prefix}.")]):
                raise
            unused |= dict.fromkeys(keys, error)
        else:
            return unused


def leave_out_unused(composer: Composer, jobs: Sequence[Job]) -> tuple[list[Job], list[str]]:
    """Return the jobs without the keys that they would not use, and a note on each such key.

    Jobs that become equal are kept once. Raises UnusedError for a key that no job uses.
    """
    # Jobs are of one kind if they have the same choices and keys. Each kind has its unused keys.
    kinds: dict[tuple[object, ...], dict[str, UnusedError]] = {}
    made: dict[tuple[str, ...], Job] = {}
    without: dict[str, dict[str, None]] = defaultdict(dict)  # by key: the choices that have no use for it
    for job in jobs:
        choices = composer.choices(job.overrides)
        if (kind := (choices, *map(key_of, job.overrides))) not in kinds:
            kinds[kind] = unused_keys(composer, job.overrides)
        if unused := kinds[kind]:
            job = Job(*(tuple(each for each in part if key_of(each) not in unused) for part in job))
        made.setdefault(job.overrides, job)
        for key in unused:
            without[key][" ".join(each for each in job.swept if each in choices) or str(job)] = None
    for key in without:
        _check_used_by_some(key, kinds)
    once = ", whose runs are made once" if len(made) < len(jobs) else ""
    notes = [f"Note: {key} is not used by {listing(list(names))}{once}." for key, names in without.items()]
    return list(made.values()), notes


def _check_used_by_some(key: str, kinds: dict[tuple[object, ...], dict[str, UnusedError]]) -> None:
    """Raise a key's UnusedError if every kind of job that has the key would ignore it."""
    if all(key in unused for kind, unused in kinds.items() if key in kind):
        raise next(unused[key] for unused in kinds.values() if key in unused)
