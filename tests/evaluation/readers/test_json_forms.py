"""JSON with times by job, stage and machine, side tables in each form, and keys that are not used."""

import json

import pytest

from flowshop.evaluation import InputError, InputWarning
from flowshop.evaluation.model.rules import Alternatives, Changeovers, Transport, Waiting
from flowshop.evaluation.readers import read_line

# A saw, and then either of two ovens. B cannot use the second.
NESTED = [[[4], [9, 7]], [[6], [5, None]], [[3], [8, 2]]]
TIMES = [[4, 9, 7], [6, 5, 0], [3, 8, 2]]
NAMED = {
    job: {"Saw": {"S": saw}, "Oven": {"Old": old, "New": new}}
    for job, ((saw,), (old, new)) in zip("ABC", NESTED, strict=True)
}


def choices(machines):
    return [{"machine": name, "time": time} for name, time in machines.items() if time is not None]


STAGED = {
    "bare": NESTED,
    "counted": {"num_jobs": 3, "num_stages": 2, "machines_per_stage": [1, 2], "processing_times": NESTED},
    "wrapped": {"shop": {"name": "a", "stages": ["Saw", "Oven"], "zeit": NESTED}},
    "bare number": {"times": [[saw, ovens] for (saw,), ovens in NESTED]},
    "by job name": dict(zip("ABC", NESTED, strict=True)),
    "objects": NAMED,
    "objects under a key": {"times": NAMED},
    "records": {"jobs": [{"id": job, "times": times} for job, times in zip("ABC", NESTED, strict=True)]},
    "stages as keys": [{"job": job, **stages} for job, stages in NAMED.items()],
    "operations": {
        "jobs": [{"operations": list(map(choices, stages.values()))} for stages in NAMED.values()]
    },
    "named stages": [
        {"job": job, "stages": [{"stage": name, "machines": choices(stages[name])} for name in stages]}
        for job, stages in NAMED.items()
    ],
    "padded": {"machines_per_stage": [1, 2], "times": [[[*saw, None], ovens] for saw, ovens in NESTED]},
    "described": {"stages": [{"name": "Saw", "machines": 1}, {"name": "Oven", "machines": 2}], "p": NESTED},
    "stage first": {"times": [[job[stage] for job in NESTED] for stage in (0, 1)]},
    "job last": {"times": [[[4, 6, 3]], [[9, 5, 8], [7, None, 2]]]},
}


@pytest.fixture
def load(read):
    return lambda document, **settings: read(json.dumps(document), "plan.json", **settings)


@pytest.mark.parametrize("document", STAGED.values(), ids=STAGED)
def test_times_by_job_stage_and_machine_are_one_shop(load, document):
    instance = load(document)
    alternatives = read_line(instance).get(Alternatives)
    assert instance.times.tolist() == TIMES
    assert alternatives.stages.tolist() == [0, 1, 1]
    assert alternatives.barred.nonzero() == ([1], [2])


def test_staged_jobs_keep_their_names_and_data(load):
    jobs = [{"job": job, "due": due, "times": NAMED[job]} for job, due in zip("ABC", (9, 8, 7), strict=True)]
    instance = load({"jobs": jobs, "weights": [1, 2, 3], "time_unit": "hours"})
    assert (instance.job_names, instance.machine_names) == (("A", "B", "C"), ("S", "Old", "New"))
    assert (instance.due.tolist(), instance.weights.tolist(), instance.unit) == (
        [9, 8, 7],
        [1, 2, 3],
        "hours",
    )


def test_even_lists_without_a_key_are_asked_about(load):
    times = [[[3, 4], [6, 5]], [[7, 2], [1, 8]], [[9, 9], [2, 3]]]
    with pytest.raises(InputError, match=r"holds 3 instances.*machines_per_stage"):
        load(times)
    advised = load({"machines_per_stage": [2, 2], "times": times})
    assert advised.times.tolist() == [[3, 4, 6, 5], [7, 2, 1, 8], [9, 9, 2, 3]]


def test_a_guess_at_the_outer_level_is_warned_of_and_rows_decides(load):
    document = {"times": [[[3, 4], [6, 5]], [[7, 2], [1, 8]]]}
    with pytest.warns(InputWarning, match="by job, stage and machine.*rows=machines"):
        assert load(document).times.tolist() == [[3, 4, 6, 5], [7, 2, 1, 8]]
    assert load(document, rows="jobs").times.tolist() == [[3, 4, 6, 5], [7, 2, 1, 8]]
    with pytest.warns(InputWarning, match="by stage, job and machine"):
        assert load(document, rows="machines").times.tolist() == [[3, 4, 7, 2], [6, 5, 1, 8]]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ({"times": [NESTED[0], [[6], [5]], NESTED[2]]}, "job 2 has 1 time at stage 2.*null"),
        ({"times": [NESTED[0], [[6]], NESTED[2]]}, "job 2 has 1 stage"),
        ({"machines_per_stage": [2, 2], "times": NESTED}, r"\[1, 2\] machines a stage"),
        ({"times": [[{"X": 1, "Y": 2}, {"Y": 3}]] * 3}, "'Y' is at more than one stage"),
    ],
)
def test_stages_that_do_not_fit_are_refused(load, document, message):
    with pytest.raises(InputError, match=message):
        load(document)


def test_a_stage_that_is_null_is_skipped_as_advised(load):
    line = read_line(load({"times": [NESTED[0], [[6], None], NESTED[2]]}), skip=True)
    assert line.get(Alternatives).barred[1].tolist() == [False, True, True]


def test_a_staged_machine_can_be_ignored(load):
    instance = load(NAMED, columns={"ignore": ["New"]})
    assert (instance.machine_names, instance.times.tolist()) == (("S", "Old"), [[4, 9], [6, 5], [3, 8]])


def test_machines_that_tell_more_than_their_names_are_used_as_advised(load, tmp_path):
    machines = [{"name": "Cut", "transport": 2}, {"name": "Weld"}]
    with pytest.warns(InputWarning, match=r"line\.machines=.*plan\.json#machines"):
        instance = load({"machines": machines, "times": [[3, 6], [5, 1], [2, 4]]})
    line = read_line(instance, machines=f"{tmp_path / 'plan.json'}#machines")
    assert line.get(Transport).times.ravel()[0] == 2


def test_a_table_of_machines_that_replaces_the_stages_is_warned_of(load, write):
    with pytest.warns(InputWarning, match="replaces the stages.*Stage column"):
        read_line(load(NAMED), machines=write("Machine,Count\nS,2"))
    line = read_line(load(NAMED), machines=write("Machine,Stage,Count\nS,Saw,2\nOld,Oven,\nNew,Oven,"))
    assert line.get(Alternatives).stages.tolist() == [0, 1, 1]


def test_counts_beside_a_matrix_are_identical_machines(load):
    instance = load({"machines_per_stage": [1, 2], "times": [[3, 6], [5, 1], [2, 4]]})
    assert [row["count"].text for row in instance.equipment] == ["1", "2"]


def test_objects_with_the_same_keys_do_not_overwrite_each_other(load):
    jobs = [{"job": job, "times": {"Cut": 3, "Weld": 6}, "setup": {"Cut": 1, "Weld": 2}} for job in "AB"]
    assert load(jobs).times.tolist() == [[4, 8], [4, 8]]


def test_objects_of_times_and_of_dates_are_no_stages(load):
    instance = load([{"job": job, "work": {"Cut": 3, "Weld": 6}, "dates": {"due": 7}} for job in "AB"])
    assert (instance.machine_names, instance.due.tolist()) == (("Cut", "Weld"), [7, 7])


def test_tables_of_objects_under_names_are_several_instances(load):
    week = {job: {"Cut": 3, "Weld": 6} for job in "ABC"}
    with pytest.raises(InputError, match="2 instances: #odd, #even"):
        load({"odd": week, "even": week})


def test_job_objects_beside_a_matrix_give_their_data(load):
    instance = load(
        {"jobs": [{"name": "A", "due": 9}, {"name": "B", "due": 7}], "times": [[3, 6, 1], [5, 1, 1]]}
    )
    assert (instance.job_names, instance.due.tolist()) == (("A", "B"), [9, 7])


@pytest.mark.parametrize("extra", [{"no_wait": True}, {"transport": [5]}, {"due": {"1": 4, "Z": 9}}])
def test_a_key_that_could_change_the_plan_is_warned_of(load, extra):
    with pytest.warns(InputWarning) as heard:
        load({"n": 1, "times": [[3, 6]], **extra})
    assert any(repr(key) in str(warning.message) for warning in heard for key in extra)


def test_a_key_that_describes_the_file_is_only_reported(load):
    instance = load({"seed": 7, "shop": {"n": 1, "times": [[3, 6]], "upper_bound": 9}})
    assert {item.text for item in instance.report.left_out} == {"seed", "upper_bound"}


SHOP = {"machines": ["Cut", "Weld"], "jobs": list("ABC"), "family": list("XYX"), "times": [[3, 6]] * 3}
MATRIX = [[0, 3], [4, 0]]
PAIRS = [{"from": "X", "to": "Y", "time": 3}, {"from": "Y", "to": "X", "time": 4}]
CHANGEOVERS = {
    "objects": {"X": {"X": 0, "Y": 3}, "Y": {"X": 4, "Y": 0}},
    "lists by name": {"X": MATRIX[0], "Y": MATRIX[1]},
    "rows": [["", "X", "Y"], ["X", 0, 3], ["Y", 4, 0]],
    "records": PAIRS,
    "wrapped": {"version": 2, "plant": {"changeovers": PAIRS}},
    "columns": {"from": ["X", "Y"], "to": ["Y", "X"], "time": [3, 4]},
    "names beside": {"families": ["X", "Y"], "times": MATRIX},
    "data frame": {"columns": ["X", "Y"], "index": ["X", "Y"], "data": MATRIX},
    "by machine": {"families": ["X", "Y"], "Cut": MATRIX, "Weld": MATRIX},
    "machines beside": {"families": ["X", "Y"], "machines": ["Cut", "Weld"], "setups": [MATRIX, MATRIX]},
    "nested records": [{"machine": machine, "changeovers": PAIRS} for machine in ("Cut", "Weld")],
}


@pytest.mark.parametrize("document", CHANGEOVERS.values(), ids=CHANGEOVERS)
def test_changeovers_in_each_form(load, write, document):
    setups = read_line(load(SHOP), setups=write(json.dumps(document), "setups.json")).get(Changeovers)
    assert all(matrix == MATRIX for matrix in setups.times.tolist())


@pytest.mark.parametrize(
    "document",
    [
        {"job": list("CAB"), "max_wait": [3, 1, 2]},
        {"jobs": list("CAB"), "machines": ["Cut", "Weld"], "max_wait": [[3], [1], [2]]},
        {"limits": [{"job": job, "max_wait": wait} for job, wait in zip("CAB", (3, 1, 2), strict=True)]},
    ],
)
def test_waiting_limits_in_each_form(load, write, document):
    line = read_line(load(SHOP), max_wait=write(json.dumps(document), "waits.json"))
    assert line.get(Waiting).times.ravel().tolist() == [1, 2, 3]


def test_an_unused_key_beside_a_side_table_is_warned_of(load, write):
    with pytest.warns(InputWarning, match="'default' was left out"):
        read_line(load(SHOP), setups=write(json.dumps({"default": 5, "setups": PAIRS}), "setups.json"))


def test_changeovers_beside_the_times_are_used_as_advised(load, tmp_path):
    with pytest.warns(InputWarning, match=r"line\.setups=.*plan\.json#setups"):
        instance = load({**SHOP, "setups": PAIRS})
    line = read_line(instance, setups=f"{tmp_path / 'plan.json'}#setups")
    assert line.get(Changeovers).times.tolist() == [MATRIX]
