"""A folder of its own for each job of a sweep with `output`."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path, PurePath

from flowshop.pipelines.study.grid import Job


def separate(jobs: Sequence[Job], outputs: Sequence[str]) -> list[str]:
    """Jobs that share an output get subfolders, named by their values so that a resumed sweep finds the same.

    >>> separate([Job((), ("instance=in/a.csv", f"seed={seed}")) for seed in (0, 1)], ["out", "out"])
    ['out/instance=a.csv,seed=0', 'out/instance=a.csv,seed=1']
    """
    sharing = Counter(map(_place, outputs))
    named = [
        str(Path(output, _name(job))) if sharing[_place(output)] > 1 else output
        for job, output in zip(jobs, outputs, strict=True)
    ]
    clashing = Counter(map(_place, named))
    return [name + f",{number}" * (clashing[_place(name)] > 1) for number, name in enumerate(named, 1)]


def numbered(output: str, job: Job, number: int) -> str:
    """For a sweeper whose later jobs are not yet known."""
    return str(Path(output, f"{number},{_name(job)}".rstrip(",")))


def _name(job: Job) -> str:
    pairs = (each.partition("=") for each in job.swept)
    name = ",".join(
        f"{key}={PurePath(value).name if key == 'instance' else value}" for key, _, value in pairs
    )
    return re.sub(r"[^\w=,.+#-]", "_", name).encode()[:150].decode(errors="ignore")


def _place(output: str) -> str:
    return str(Path(output).expanduser().resolve()).casefold()  # as some file systems compare names
