"""Sweeps that say what one means."""

from pathlib import Path

import pytest
from running import config, run

from flowshop.evaluation import InputError, load_instance
from flowshop.evaluation.problem import make_problem

QUICK = "instance=ta021 tracking.enabled=false json=true"


def test_a_groups_parameter_goes_to_the_options_that_have_it():
    both = config(
        "algorithm=cga",
        "crossover=[pmx,two_point]",
        "crossover.pmx.rate=0.3",
        "crossover.rate=0.6",
        "crossover.keep=middle",
    )
    assert [each["rate"] for each in both["crossover"].values()] == [0.3, 0.6]
    assert (both["crossover"]["two_point"]["keep"], "keep" in both["crossover"]["pmx"]) == ("middle", False)
    assert config("loop.shares.beam=1")["loop"]["portfolio"]["shares"]["beam"] == 1
    with pytest.raises(InputError, match="The options with that parameter are one_point, two_point"):
        config("algorithm=cga", "crossover=pmx", "crossover.keep=middle")
    with pytest.raises(InputError, match=r"Did you mean 'crossover\.rate'"):
        config("algorithm=cga", "crossover.rat=1")


@pytest.mark.slow
def test_runs_are_named_by_what_varies_and_resume_under_either_spelling(flowshop, client, runs_of):
    assert (
        flowshop("-m instance=ta001 algorithm=cga crossover=pmx,two_point crossover.rate=0.6,0.9").status == 0
    )
    runs = {run.info.run_name: run for run in runs_of()}
    assert set(runs) == {f"{x} rate={y}" for x in ("pmx", "two_point") for y in (0.6, 0.9)}
    one = runs["pmx rate=0.9"]
    assert one.data.params["crossover.rate"] == one.data.params["crossover.pmx.rate"] == "0.9"
    assert [each.dataset.name for each in one.inputs.dataset_inputs] == ["ta001"]
    again = flowshop("-m instance=ta001 algorithm=cga crossover=pmx crossover.pmx.rate=0.6,0.9 resume=true")
    assert "2 skipped" in again.err


@pytest.mark.slow_except("algorithm=neh,cga *")
@pytest.mark.parametrize(
    ("line", "runs", "note"),
    [
        (
            "algorithm=neh,ig,cga population=20,50",
            4,
            "population is not used by algorithm=neh, algorithm=ig, whose",
        ),
        ("algorithm=neh,cga population=20", 2, "population is not used by algorithm=neh."),
        (
            "algorithm=pso,cga crossover=pmx,sjox crossover.rate=0.5,1",
            5,
            "crossover.rate is not used by algorithm=pso",
        ),
        ("algorithm=cga crossover=pmx,sjox crossover.pmx.rate=0.5,1", 3, "not used by crossover=sjox"),
    ],
)
def test_a_key_is_left_out_where_it_is_not_used(flowshop, line, runs, note):
    done = flowshop(f"-m {QUICK} stop.iterations=2 {line}")
    assert (done.status, len(done.results), note in done.err) == (0, runs, True), done.err


@pytest.mark.parametrize(
    "key", ["population=20,50", "crossover.rate=1", "mutation.swap.rate=1", "populatoin=1"]
)
def test_a_key_that_none_uses_is_an_error(flowshop, key):
    done = flowshop(f"-m {QUICK} algorithm=neh,ig {key}")
    assert (done.status, done.results, key.partition(".")[0].partition("=")[0] in done.err) == (2, [], True)


@pytest.mark.slow_except("algorithm=cga-*")
@pytest.mark.parametrize(
    ("line", "own"),
    [
        ("algorithm=cga", "stop.stall=6"),
        ("algorithm=gah_cds population=4", "stop.iterations=500"),
        ("algorithm=dga_gas population=2", "converged"),
        ("algorithm=chain stages=[neh,cga]", "stall"),
    ],
)
def test_the_presets_rule_warns_or_is_lifted(flowshop, line, own):
    line = f"{QUICK} {line} stop.evaluations=40000"
    early, lifted = flowshop(line), flowshop(f"{line} stop.preset=false output=plan")
    assert (
        early.results[0]["evaluations"] < 40000
        and f"own rule ({own}), before your stop.evaluations" in early.err
    )
    assert (lifted.results[0]["stop_reason"], "Warning" in lifted.err) == ("evaluations", False)
    assert "Warning" not in flowshop(f"{line} stop.preset=true").err
    assert (
        flowshop("--config-name plan/config.yaml json=true").results[0]["sequence"]
        == lifted.results[0]["sequence"]
    )


@pytest.mark.slow
def test_a_rule_of_the_users_stays_though_it_equals_the_presets(flowshop):
    assert (
        flowshop(f"{QUICK} algorithm=gah_cds stop.iterations=500 stop.preset=false output=plan").status == 0
    )
    assert flowshop("--config-name plan/config.yaml json=true").results[0]["iterations"] == 500
    Path("own.yaml").write_text("defaults: [config, _self_]\nstop: {iterations: 500, preset: false}\n")
    assert flowshop(f"--config-name own.yaml {QUICK} algorithm=gah_cds").results[0]["iterations"] == 500
    assert "Nothing would end" in flowshop(f"{QUICK} algorithm=gah_cds stop.preset=false").err


@pytest.mark.slow
def test_compare_says_when_budgets_differ(flowshop, client):
    sweep = "-m instance=ta021 objective=makespan algorithm=cga,sa stop.evaluations=5000"
    flowshop(sweep)
    assert (
        "budgets differ, so this is no comparison at equal effort: cga stopped on stall=6"
        in flowshop("compare").out
    )
    flowshop(f"{sweep} stop.preset=false experiment=fair")
    fair = flowshop("compare experiment=fair")
    assert fair.status == 0 and "budgets differ" not in fair.out


def test_initializations_are_pooled():
    problem = make_problem(load_instance("ta021"))
    built = [run(problem, config(f"algorithm={name}")).best.tolist() for name in ("neh", "cds")]
    pooled = config("algorithm=cga", "initialization=[neh,cds,random]", "stop.iterations=0")
    members = run(problem, pooled).population.sequences.tolist()
    assert len(members) == 50 and all(each in members for each in built)
    with pytest.raises(InputError, match="needs one initialization"):
        run(problem, config("algorithm=cga", "initialization=[]"))


def test_a_stored_rule_that_ends_a_run_before_the_typed_one_is_named(flowshop):
    assert flowshop(f"{QUICK} algorithm=cga stop.evaluations=500 stop.preset=false output=plan").status == 0
    again = "--config-name plan/config.yaml json=true output=null stop.iterations=50 stop.preset=false"
    assert "Add stop.evaluations=null" in flowshop(again).err
    assert flowshop(f"{again} stop.evaluations=null").results[0]["iterations"] == 50
