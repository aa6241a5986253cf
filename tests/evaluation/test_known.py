import csv
from pathlib import Path

import numpy as np
import pytest

from flowshop.evaluation import Instance, load_instance
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Changeovers
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.published import known
from flowshop.evaluation.published.known import best_known
from flowshop.evaluation.readers import read_line

TA001 = load_instance("ta001")
RULES = {"no-wait": {"max_wait": 0}, "blocking": {"blocking": True}}


def value(instance, objective="makespan", **rules):
    return best_known(make_problem(instance, objective, read_line(instance, **rules)))


def rows_of(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_an_instance_is_known_by_its_numbers():
    copy = Instance(TA001.times.tolist(), name="mine", due=[0] * 20)
    assert [value(copy), value(copy, "flowtime"), value(copy, max_wait=0)] == [1278, 14033, 1486]


def test_other_data_has_no_value():
    changed = TA001.times.copy()
    changed[0, 0] += 1
    others = [
        Instance(changed, name="ta001"),
        Instance(TA001.times / 10),
        Instance(TA001.times, release=[0] * 19 + [1]),
        Instance(TA001.times, weights=[2] * 20),
    ]
    assert [value(other, "flowtime") for other in others] == [None] * 4


def test_other_rules_have_no_value():
    families = make_line(Changeovers(np.array([[[0, 3], [3, 0]]]), groups=np.arange(20) % 2))
    assert best_known(make_problem(TA001, line=families)) is None
    assert [value(TA001, max_wait=5), value(TA001, "flowtime", blocking=True)] == [None, None]


def test_every_value_has_its_credit():
    used, credited = (rows_of(Path(known.__file__).with_name(name)) for name in ("known.csv", "sources.csv"))
    assert {row["source"] for row in used} == {row["source"] for row in credited}


@pytest.mark.slow
def test_values_are_the_published_ones(shared_data):
    instances = {f"ta{number:03}": load_instance(f"ta{number:03}") for number in range(1, 121)}
    files = [
        *shared_data.glob("vrf/VFR?0_*"),
        *shared_data.glob("vrf/VFR100_*"),
        *shared_data.glob("variants/*/*"),
    ]
    instances |= {path.name.removesuffix(".txt").removesuffix("_Gap"): load_instance(path) for path in files}
    library = shared_data / "orlib" / "flowshop1.txt"
    instances |= {name: load_instance(f"{library}#{name}") for name in ("car1", "hel2", "reC01", "reC41")}
    checked = set()
    for row in rows_of(shared_data / "best_known.csv") + rows_of(shared_data / "variants" / "best_known.csv"):
        if instance := instances.get(row["instance"]):
            rules = RULES.get(row.get("variant"), {})
            assert value(instance, row["objective"].removeprefix("total_"), **rules) == int(
                row["best_known"]
            ), row
            checked.add(row["instance"])
    assert checked == set(instances)
