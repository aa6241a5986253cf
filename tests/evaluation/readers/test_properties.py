import csv
import io
import random
import re
import warnings

import pytest
from fuzz.target import SAMPLES, read_every_way

from flowshop.evaluation import load_instance

PIECES = [
    *(bytes([mark]) for mark in b'\n\t ,;":-.#/[]{}01\xff\0'),
    *b"99999999999999999999 1e999 nan inf 1,234 1:30 Total Job Due M1".split(),
    b"",
]
NAMES = [
    lambda job: f"J{job + 1}",
    lambda job: str(4711 + 7 * job),
    lambda job: f"WO-26/{job:03}",
    lambda job: f"{['Pump', 'Gehäuse, klein', 'Valve 3/4', 'Łoże; B'][job % 4]} {job}",
]
MACHINES = [["M1", "M2", "M3", "M4"], ["Cut", "Weld", "Paint", "Pack"], ["Säge", "Ofen 2", "Presse", "QS"]]


def changed(sample, chance):
    """The sample with a few of its words, marks or lines replaced, doubled or dropped."""
    parts = re.split(rb"(\W)", sample) if chance.random() < 0.7 else sample.splitlines(keepends=True)
    for _ in range(chance.randint(1, 4)):
        parts[chance.randrange(len(parts))] = chance.choice(chance.choice([PIECES, parts]))
    data = b"".join(parts)
    return data[: chance.randint(0, len(data))] if chance.random() < 0.2 else data


@pytest.mark.slow_except("0", "7", "14")
@pytest.mark.parametrize("number", range(len(SAMPLES)))
def test_any_change_gives_a_result_or_our_own_error(number, tmp_path):
    chance, sample = random.Random(number), SAMPLES[number]
    # The length chooses the settings.
    assert any(read_every_way(sample + b"\n" * more, tmp_path / "plan") for more in range(5))
    for _ in range(40):
        read_every_way(changed(sample, chance), tmp_path / "plan")


def test_any_bytes_give_a_result_or_our_own_error(tmp_path):
    chance = random.Random(0)
    starts = [b"", b"\xff\xfe", b"\xef\xbb\xbf", b"PK\x03\x04", b"{"]
    files = [chance.choice(starts) + chance.randbytes(chance.randrange(40)) for _ in range(60)]
    assert sum(read_every_way(data, tmp_path / "plan") for data in files) < len(files)


def invented_plan(chance):
    """A table in a random one of the ways to keep it: the file's bytes, the times and the jobs' names."""
    jobs, machines = chance.randint(2, 9), chance.choice(MACHINES)[: chance.randint(2, 4)]
    divisor, separator = chance.choice([1, 1, 4]), chance.choice(",;\t")
    times = [[chance.randint(0, 99) / divisor for _ in machines] for _ in range(jobs)]
    names = list(map(chance.choice(NAMES), range(jobs)))
    rows = [[chance.choice(["Job", "Order no.", "Auftrag"]), *machines]]
    rows += [[name, *own] for name, own in zip(names, times, strict=True)]
    layout = chance.choice(["jobs", "jobs", "machines", "operations"])
    if layout == "operations":
        cells = ([name, *pair] for name, *own in rows[1:] for pair in zip(machines, own, strict=True))
        rows = [[rows[0][0], "Machine", "Time"], *cells]
    elif chance.random() < 0.4:
        rows.append(["Total", *map(sum, zip(*times, strict=True))])
    if layout == "machines":
        rows[0][0] = "Machine"
        rows = list(zip(*rows, strict=True))
    elif layout == "jobs" and chance.random() < 0.4:
        rows = [[*row, chance.randint(-9, 999) if index else "Due"] for index, row in enumerate(rows)]
    mark = "." if separator == "," else chance.choice(".,")
    rows = [[x if isinstance(x, str) else f"{x:g}".replace(".", mark) for x in row] for row in rows]
    rows = chance.choice([[], [["Plan, week 51"], []], [["# exported"]], [["Week", "51"], []]]) + rows
    rows += chance.choice([[], [[], ["Printed 21.12.2026"]]])
    if chance.random() < 0.5:
        rows = [row + [""] * (max(map(len, rows)) - len(row)) for row in rows]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=chance.choice(["\n", "\r\n"])).writerows(rows)
    return text.getvalue().encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"])), times, tuple(names)


@pytest.mark.slow_except("0", "1")
@pytest.mark.parametrize("seed", range(10))
def test_invented_plans_are_read_exactly(seed, write):
    chance = random.Random(seed)
    for _ in range(60):
        data, times, names = invented_plan(chance)
        with warnings.catch_warnings(action="ignore"):
            instance = load_instance(write(data))
        assert (instance.times.tolist(), instance.job_names) == (times, names), data
