import json

import pytest

from flowshop.evaluation import InputError, InputWarning, load_instance

TIMES = [[3, 6.5], [5, 1], [2, 4]]
JOBS = dict(zip("ABC", TIMES, strict=True))
DOCUMENTS = [
    {"n": 3, "m": 2, "times": TIMES},
    {"jobs": 3, "machines": 2, "processing_times": [[3, 5, 2], [6.5, 1, 4]]},
    {"machines": ["X", "Y"], "jobs": [{"name": job, "times": times} for job, times in JOBS.items()]},
    [{"job": job, "Cut": cut, "Weld": weld} for job, (cut, weld) in JOBS.items()],
    {"job": list("ABC"), "Cut": [3, 5, 2], "Weld": [6.5, 1, 4]},
    {"columns": ["X", "Y"], "index": list("ABC"), "data": TIMES},
    {"jobs": [list(enumerate(times)) for times in TIMES]},
    [{"job": job, "machine": f"M{at}", "time": x} for job in JOBS for at, x in enumerate(JOBS[job])],
    [
        {"id": job, "steps": [{"machine": x, "time": y} for x, y in zip("XY", JOBS[job], strict=True)]}
        for job in JOBS
    ],
]


@pytest.mark.parametrize("document", DOCUMENTS)
def test_documents(read, document):
    assert read(json.dumps(document), "plan.json").times.tolist() == TIMES


def test_job_data_beside_the_times(read):
    instance = read(json.dumps({"p": TIMES, "r": [0, 1, 2], "due_dates": [-5, 9, 9], "w": [1, 2, 3]}))
    assert [x.tolist() for x in (instance.release, instance.due, instance.weights)] == [
        [0, 1, 2],
        [-5, 9, 9],
        [1, 2, 3],
    ]


def test_a_list_that_is_not_used_is_warned_of(read):
    with pytest.warns(InputWarning, match="'xyz' was left out"):
        read(json.dumps({"n": 3, "times": TIMES, "xyz": [1, 2, 3]}))


def test_several_instances(write):
    path = write(json.dumps([{"name": name, "n": 1, "times": [[7, 8]]} for name in "ab"]), "plan.json")
    assert load_instance(f"{path}#b").name == "plan.json#b"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"times": [[3, 6],\n [5, 1]', "line 2, column 8: not JSON"),
        ('// a comment\n{"times": [[3, 6]]}', "line 1, column 1: not JSON"),
        ('{"n": 2, "times": [[3, 6, 1], [5, 1]]}', "entry 2, column 3"),
        ('{"n": 2, "times": [[3, 6, 1], [5, true, 1]]}', "job 2, column 2.*'true'"),
        ('{"jobs": 9, "times": [[3, 6]]}', "promises 9 jobs"),
        ('{"A": [3, 6], "A": [5, 1]}', "'A' is used twice"),
        ('{"note": "none"}', "no processing times"),
        ("[" * 100_000, "nested too deeply|not JSON"),
    ],
    ids=range(8),
)
def test_a_broken_document_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "plan.json")
