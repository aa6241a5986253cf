"""Today's kernels and overhead beside a release's, in turn: python benchmarks/release.py FOLDER [ROUNDS]

`make release-check` builds the release in build/COMMIT. Run this on a quiet machine.
"""

import re
import statistics
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path


def figures(checkout: Path) -> Iterator[tuple[str, float]]:
    """Yield the names and the figures that a checkout's own benchmarks print. Lower is better."""

    def printed(script: str, *arguments: str) -> str:
        command = [checkout / ".venv/bin/python", checkout / "benchmarks" / script, *arguments]
        return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False).stdout

    for row in printed("kernels.py").splitlines()[2:]:
        work, size, _, microseconds, _, waits = row.strip("| ×").split(" | ")
        yield f"{work}, {size}, µs", float(microseconds)
        yield f"{work}, {size}, with waits, µs", float(microseconds) * float(waits)
    for name, figure, unit in re.findall(r"(?m)^(.*?)  +([\d.]+) (s|MB)\b", printed("overhead.py", "3")):
        yield f"{name}, {unit}", float(figure)


def main() -> None:
    """Measure both checkouts alternately, and print their figures side by side."""
    checkouts = [Path(sys.argv[1]).resolve(), Path(__file__).resolve().parents[1]]
    measured: dict[str, tuple[list[float], list[float]]] = defaultdict(lambda: ([], []))
    for turn in range(int(sys.argv[2]) if sys.argv[2:] else 3):
        for side in (turn % 2, 1 - turn % 2):
            for name, figure in figures(checkouts[side]):
                measured[name][side].append(figure)
    print("| Measure | Release: least to most | Today | Ratio of medians |\n|---|--:|--:|--:|")
    for name, (before, after) in measured.items():
        spans = " | ".join(f"{min(each):.4g} to {max(each):.4g}" for each in (before, after))
        print(f"| {name} | {spans} | {statistics.median(after) / statistics.median(before):.2f} |")


if __name__ == "__main__":
    main()
