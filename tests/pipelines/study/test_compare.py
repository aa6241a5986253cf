import base64
import re
from xml.etree import ElementTree

import pandas as pd
import pytest

from flowshop.pipelines.study import finished_runs
from flowshop.pipelines.study.comparison import tables
from flowshop.pipelines.study.comparison.grouping import sections
from flowshop.pipelines.study.comparison.section import Section

HOSTILE = "=1+2 <script>$x^$ ${oc.env:HOME} \\input{a} & 'q\" [b]|"


def made_up(values, **settings):
    """Rows as the store gives them. `values` has, for each configuration, a value for each instance."""
    plain = {"objective": "makespan", "jobs": 20, "machines": 5, "seed": 0, "seconds": 1.0}
    plain |= {"best_known": float("nan"), "rules": [], "hypervolume": float("nan"), "budget": "seconds=1"}
    return [
        {"method": (("algorithm", name),), "value": value, "line_hash": "-", **plain, **settings}
        | dict.fromkeys(("instance", "instance_hash", "case"), f"i{at}")
        for name, row in values.items()
        for at, value in enumerate(row)
        if value is not None
    ]


def section(rows):
    (only,) = sections(pd.DataFrame(rows))
    return Section(only)


def test_deviations_are_from_the_best_known_value_or_else_the_best_seen():
    values = {"a": [110, 120], "b": [121, 120]}
    known, seen = section(made_up(values, best_known=100.0)), section(made_up(values))
    assert known.paired.to_numpy().tolist() == [[10, 21], [20, 20]]
    assert known.reference() == "the best known value"
    assert seen.paired.to_numpy().tolist() == [[0, 10], [0, 0]]
    assert seen.reference() == "the best value seen in these runs"


def test_seeds_are_not_counted_as_instances():
    rows = [row for seed in range(10) for row in made_up({"a": [100, 100], "b": [101, 102]}, seed=seed)]
    (verdict,), pairs = tables.significance_tests(section(rows))
    assert "Too little data" in verdict
    assert not pairs


def test_two_configurations_get_wilcoxon_and_more_get_friedman():
    values = {name: [100 + step * at for at in range(1, 9)] for step, name in enumerate("abc")}
    (two,), _ = tables.significance_tests(section(made_up({name: values[name] for name in "ab"})))
    assert "Wilcoxon signed-rank test, paired on 8 instances: p = 0.0078; a is better than b" in two
    (three, _), pairs = tables.significance_tests(section(made_up(values)))
    assert three.startswith("Friedman test")
    assert [pair.adjusted for pair in pairs] == [3 * 2 / 2**8] * 3


def test_a_missing_cell_is_named_and_cannot_win():
    uneven = section(made_up({"a": [110, 150], "b": [105, None]}, best_known=100.0))
    assert uneven.caveats() == ["Missing cells: b has no run on i1."]
    table = tables.means_table(uneven, "deviation", "")
    assert table.rows[-1][2] == "5.00 *"
    assert {column for _, column in table.best} == {1}


def test_a_best_value_of_zero_gives_no_percentage():
    zero = section(made_up({"a": [0, 0], "b": [0, 5]}))
    assert list(zero.paired.index) == ["i0"]
    assert "no deviation exists" in zero.caveats()[0]


def test_a_sweep_becomes_tables_and_plots_from_all_pages(flowshop, client, runs_of, folder, monkeypatch):
    monkeypatch.setattr(finished_runs, "PAGE", 5)
    sweep = flowshop("-m instance=ta011..ta016 algorithm=ig stop.iterations=0,30 json=true")
    answer = flowshop("compare output=out")
    assert answer.status == 0
    assert "12 runs of 2 configurations on 6 instances" in answer.out
    summary = pd.read_csv("out/summary.csv").query("size == 'all'").set_index("configuration")["deviation"]
    gaps = pd.DataFrame(sweep.results).groupby("iterations")["gap_percent"].mean()
    assert summary.to_dict() == pytest.approx({f"ig stop.iterations={key}": gaps[key] for key in (0, 30)})
    page = (folder / "out/comparison.html").read_text(encoding="utf-8")
    assert re.findall(r'<img id="([\w-]+)"', page) == ["intervals", "convergence", "critical-difference"]
    (logged,) = (run for run in runs_of() if "kind" in run.data.tags)
    names = {each.path for each in client.list_artifacts(logged.info.run_id)}
    assert names == {each.name for each in (folder / "out").iterdir()}
    assert names >= {"comparison.md", "comparison.tex", "runs.csv", "tests.csv"}


@pytest.mark.slow
def test_objectives_and_line_rules_are_never_mixed(flowshop, client):
    sweep = flowshop("-m instance=ta001 algorithm=evaluate json=true objective=makespan,flowtime seed=0,1")
    client.set_terminated(sweep.results[0]["run_id"], "KILLED")
    second = flowshop("-m instance=ta001 algorithm=evaluate line.max_wait=null,5 seed=1")
    out = flowshop("compare").out
    assert "3 separate comparisons" in out
    assert {"makespan, no line rule", "flowtime, no line rule", "makespan, max_wait 5"} <= set(
        out.split("\n")
    )
    assert "Left out: 1 run, killed." in out
    assert "Left out: 1 run that a later one repeats" in out
    sweep_id = re.search(r"Sweep (\w+)", second.err)[1]
    assert "2 separate comparisons" in flowshop(f"compare sweep={sweep_id}").out


@pytest.mark.slow
def test_hostile_names_stay_text(flowshop, client, runs_of, folder):
    assert flowshop("-m instance=ta001 algorithm=neh,evaluate", f"experiment={HOSTILE}").status == 0
    for run in runs_of(HOSTILE):
        copy = client.create_run(run.info.experiment_id).info.run_id
        for key, value in (run.data.params | {"algorithm": HOSTILE, "instance": HOSTILE}).items():
            client.log_param(copy, key, value)
        for key in ("value", "seconds"):
            client.log_metric(copy, key, run.data.metrics[key])
        client.set_terminated(copy)
    answer = flowshop("compare output=out", f"experiment={HOSTILE}")
    assert answer.status == 0
    assert HOSTILE in answer.out
    page, markdown, latex = (
        (folder / f"out/comparison.{suffix}").read_text(encoding="utf-8") for suffix in ("html", "md", "tex")
    )
    assert "&lt;script&gt;$x^$ ${oc.env:HOME}" in page
    assert "<script" not in page + markdown + latex
    assert r"\$x\textasciicircum{}\$ \$\{oc.env:HOME\} \textbackslash{}input\{a\} \&" in latex
    for picture in map(base64.b64decode, re.findall(r"base64,([^\"]+)", page)):
        assert not [each for each in ElementTree.fromstring(picture).iter() if "script" in each.tag]
    assert not any(name.startswith("=") for name in pd.read_csv("out/runs.csv")["configuration"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("experiment=stdy", "Did you mean 'study'"),
        ("experiment=study", "no finished runs"),
        ("experiment=study sweep=abc", "no sweep 'abc'"),
        ("experimnt=study", "Did you mean 'experiment'"),
        ("tracking.uri=absent.db", "There is no store"),
    ],
)
def test_refusals(flowshop, client, arguments, message):
    client.create_experiment("study")
    answer = flowshop(f"compare {arguments}")
    assert answer.status == 2
    assert message in answer.err
