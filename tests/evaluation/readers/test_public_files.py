import csv

import pytest

from flowshop.evaluation import load_instance
from flowshop.evaluation.readers.sources import expand_instances

pytestmark = pytest.mark.filterwarnings("ignore:.*which side")


def makespan(times):
    front = [0] * len(times[0])
    for job in times:
        end = 0
        for machine, time in enumerate(job):
            end = front[machine] = max(end, front[machine]) + time
    return front[-1]


def test_files_as_people_really_keep_them(shared_data):
    folder = shared_data / "wild"
    for row in csv.DictReader((folder / "expected.csv").read_text("utf-8").splitlines()):
        instance = load_instance(f"{folder / row['file']}{'#1' if 'several' in row['file'] else ''}")
        found = instance.jobs, instance.machines, makespan(instance.times.tolist())
        assert found == tuple(int(row[key]) for key in ("jobs", "machines", "identity_makespan")), row["file"]


def test_taillards_files_hold_what_the_seeds_give(shared_data):
    firsts = {"20_5": 1, "20_20": 21, "100_10": 71}
    for size, first in firsts.items():
        sources = expand_instances(f"{shared_data}/taillard/tai{size}.txt#*")
        assert len(sources) == 10
        for number, source in enumerate(sources, first):
            assert (load_instance(source).times == load_instance(f"ta{number:03}").times).all()


def test_changeover_and_due_date_files_load_whole(shared_data):
    for path in (shared_data / "variants" / "setups").iterdir():
        instance = load_instance(path)
        numbers = [instance.jobs, instance.machines, *instance.times.ravel(), *instance.setups.times.ravel()]
        assert numbers == list(map(int, path.read_text().split()))
    for path in (shared_data / "variants" / "due_dates").iterdir():
        instance = load_instance(path)
        numbers = [instance.jobs, instance.machines, *instance.due, *instance.times.ravel()]
        assert numbers == list(map(int, path.read_text().split()))
