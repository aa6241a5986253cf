"""`algorithm=neh` beside published values."""

import csv

import pytest

from flowshop.evaluation import load_instance
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.running.display import Display
from flowshop.pipelines.running.plan import make_plan
from flowshop.pipelines.running.run import run

pytestmark = pytest.mark.slow

# These two break ties as we do. The values of Benavides and Ritt 2016 do not, on 47 instances.
EXACT_SOURCES = ("Benavides and Ritt 2018", "pananananas/")


def test_neh_gives_every_exact_value(shared_data):
    with (shared_data / "reference_values.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["source"].startswith(EXACT_SOURCES)]
    published = [(row["instance_or_group"], int(row["value"])) for row in rows]
    files = {path.name.removesuffix("_Gap.txt"): path for path in (shared_data / "vrf").rglob("*_Gap.txt")}
    config = compose(["algorithm=neh", "threads=1", "tracking.enabled=false"])
    ours = {
        name: run(make_plan(config, load_instance(files.get(name, name))), Display()).result.value
        for name in dict(published)
    }
    assert len(published) == 288
    assert [(name, ours[name]) for name, _ in published] == published
