"""Give each job of a sweep its own folder for `output` or `checkpoint`."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path, PurePath

from flowshop.pipelines.study.grid import Job


def separate(jobs: Sequence[Job], outputs: Sequence[str]) -> list[str]:
    """Return a folder for each job, given the one that it asks for.

    Jobs that ask for the same get subfolders, named by their values so that a resumed sweep finds them again.

    >>> separate([Job((), ("instance=in/a.csv", f"seed={seed}")) for seed in (0, 1)], ["out", "out"])
    ['out/instance=a.csv,seed=0', 'out/instance=a.csv,seed=1']
    """
    sharing = Counter(map(_canonical, outputs))
    named = [
        str(Path(output, _name(job))) if sharing[_canonical(output)] > 1 else output
        for job, output in zip(jobs, outputs, strict=True)
    ]
    clashing = Counter(map(_canonical, named))
    return [
        f"{name},{number}" if clashing[_canonical(name)] > 1 else name for number, name in enumerate(named, 1)
    ]


def numbered(output: str, job: Job, number: int) -> str:
    """Return a job's subfolder, with its number in the name, for a sweep whose later jobs are unknown."""
    return str(Path(output, f"{number},{_name(job)}".rstrip(",")))


def _name(job: Job) -> str:
    """Return a job's swept values as a name that is safe for a folder."""
    pairs = (each.partition("=") for each in job.swept)
    name = ",".join(
        f"{key}={PurePath(value).name if key == 'instance' else value}" for key, _, value in pairs
    )
    return re.sub(r"[^\w=,.+#-]", "_", name).encode()[:150].decode(errors="ignore")


def _canonical(output: str) -> str:
    """Return a folder's path in a form for comparing: absolute, and in lower case for some file systems."""
    return str(Path(output).expanduser().resolve()).casefold()  # as some file systems compare names
