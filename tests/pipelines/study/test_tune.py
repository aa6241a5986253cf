import shutil
import signal
from pathlib import Path

import optuna
import pandas as pd
import pytest

from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.study.tuning import preset, validation
from flowshop.pipelines.study.tuning.space import read_space
from flowshop.pipelines.wiring.stages import stages_of

TUNE = "tune algorithm=cga instance=ta001..ta007 population=range(4,120) crossover=choice(pmx,two_point)"
SERIAL = f"{TUNE} crossover.rate=interval(0.5,1) hydra/launcher=basic"


def test_hydras_sweeps_are_the_space():
    arguments = "instance=ta001..ta010 a.b=1 population=range(10,200,20) crossover=pmx,sjox"
    arguments += " crossover.rate=interval(0,1)"
    more = [
        "mutation.rate=tag(log,interval(0.001,1))",
        "stop.stall=int(interval(2,9))",
        "loop.x=range(0.1,0.5,0.1)",
    ]
    space, kinds = read_space([*arguments.split(), *more], (), None), optuna.distributions
    assert list(space.axes.values()) == [
        kinds.IntDistribution(10, 190, step=20),
        kinds.CategoricalDistribution(["pmx", "sjox"]),
        kinds.FloatDistribution(0, 1),
        kinds.FloatDistribution(0.001, 1, log=True),
        kinds.IntDistribution(2, 9),
        kinds.FloatDistribution(0.1, 0.4, step=0.1),
    ]
    assert (space.fixed, len(space.training)) == (["a.b=1"], 7)
    assert space.held_out == ["instance=ta002", "instance=ta006", "instance=ta009"]


@pytest.mark.parametrize(
    "space",
    ["interval(0.99991,0.99999)", "range(0.99991,0.99999,0.00001)", "tag(log,interval(1e-9,0.99999))"],
)
def test_a_drawn_number_stays_within_its_space_and_apart_from_others(space):
    space = read_space(["instance=ta001,ta002", f"crossover.rate={space}"], (), None)
    (axis,), study = space.axes.values(), optuna.create_study(sampler=optuna.samplers.RandomSampler(0))
    drawn = [study.ask(space.axes).params for _ in range(40)]
    typed = [float(x.partition("=")[2]) for (x,) in [*map(space.overrides, drawn), *space.corners()]]
    assert (min(typed), max(typed)) == (axis.low, axis.high)
    assert len(set(typed)) >= (8 if axis.step else 40)


@pytest.mark.slow
def test_a_tuning_is_tracked_validated_and_written_as_a_preset(flowshop, client, runs_of):
    done = flowshop(f"{SERIAL} trials=14 repeats=4")
    assert done.status == 0 and "Wilcoxon signed-rank test, paired on 8 runs" in done.out, done.err
    trials, held_out = pd.read_csv("tuned/trials.csv"), pd.read_csv("tuned/held-out.csv")
    assert len(trials) == 14 and trials["runs"].min() < 5 == trials["runs"].max()
    best = trials.loc[trials["gap"].idxmin()]
    line = "--config-dir tuned algorithm=tuned json=true tracking.enabled=false"
    training = flowshop(f"-m {line} instance=ta001,ta003..ta005,ta007").results
    assert sum(each["gap_percent"] for each in training) / 5 == pytest.approx(best["gap"])
    last = held_out.iloc[-1]
    assert (
        flowshop(f"{line} instance={last['instance']} seed={last['seed']}").results[0]["value"]
        == last["loss"]
    )
    (parent,) = (run for run in runs_of() if "mlflow.parentRunId" not in run.data.tags)
    assert sum(run.data.tags.get("mlflow.parentRunId") == parent.info.run_id for run in runs_of()) == 14
    assert (parent.info.status, parent.data.metrics["gap_percent"]) == (
        "FINISHED",
        pytest.approx(best["gap"]),
    )
    assert {"tuning.html", "tuned.yaml"} <= {each.path for each in client.list_artifacts(parent.info.run_id)}
    assert "has no finished runs" in flowshop("compare").err


@pytest.mark.slow
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_it_carries_on_after_an_interruption(flowshop, launch, client, runs_of, number):
    line = f"{TUNE} trials=12 repeats=1 stop.preset=false stop.iterations=300"
    process = launch(*line.split())
    first = next(each for each in process.stderr if each.startswith("Trial 2 "))
    process.send_signal(number)
    assert process.answer().status in (130, -9)
    done = flowshop(line)
    assert done.status == 0 and "Carrying on after" in done.err and first not in done.err
    assert len(pd.read_csv("tuned/trials.csv")) == 12
    assert sum("mlflow.parentRunId" not in run.data.tags for run in runs_of()) == 1
    other = flowshop(line.replace("range(4,120)", "range(4,99)"))
    assert (other.status, "a tuning with other spaces" in other.err) == (2, True)


@pytest.mark.slow_except("algorithm=my_ga *")
@pytest.mark.parametrize(
    "line",
    [
        "algorithm=dga population=9 crossover=[pmx,sjox] crossover.rate=0.5 restart.k_swap.ties=first",
        "algorithm=hga loop=island initialization=[neh,lr] local_search=[] objective={makespan:2,flowtime:1}",
        "algorithm=dga_gas stop.preset=false stop.seconds=7200",
        "algorithm=my_ga mutation.rate=0.25 selection=roulette",
    ],
)
def test_the_preset_composes_to_the_winner(line):
    mine = Path(shutil.copytree(Path(__file__).parents[3] / "examples/own_operators", "mine")).resolve()
    winner, out = compose(line.split(), (mine,)), Path("out").resolve()
    for file, content in (
        preset.copies((mine,), out) | {out / "algorithm/tuned.yaml": preset.render_preset(winner, "")}
    ).items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
    tuned = compose(["algorithm=tuned"], (out,))
    assert tuned.values == winner.values | {"algorithm": "tuned"} and (out / "my_operators.py").exists()
    if winner["stages"]:
        assert [each.values for each in stages_of(tuned)] == [each.values for each in stages_of(winner)]


@pytest.mark.parametrize(
    ("instances", "tuned", "words"),
    [
        (
            6,
            lambda seed: 2 + seed,
            "paired on 6 instances: p = 0.0312; the default is better, so tuning did not help",
        ),
        (
            3,
            lambda seed: -seed,
            "paired on 15 runs of the same instance and seed: p = 0.0006; tuned is better",
        ),
        (
            3,
            lambda seed: 0,
            "paired on 3 runs of the same instance and seed: p = 0.2500; no significant difference",
        ),
    ],
)
def test_the_conclusion(instances, tuned, words):
    rows = [
        {"instance": at, "seed": seed, "configuration": side, "gap": gap, "seconds": 1, "evaluations": 1}
        for at in range(instances)
        for seed in range(5)
        for side, gap in (("default", 1), ("tuned", tuned(seed)))
    ]
    assert words in validation.compare_with_default(pd.DataFrame(rows), "it")[0][-1]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("instance=ta001", "two instances or more"),
        ("holdout=7", "leaves none"),
        ("trials=0", "trials must be a whole number"),
        ("population=range(0,9)", "population must be a whole number from 1"),
        ("population=range(9,9)", "it is empty"),
        ("crossover.rate=interval(0,2)", "number from 0 to 1"),
        ("crossover=pmx,pmy", "Unknown crossover 'pmy'"),
        ("objective=makespan,flowtime", "takes one value"),
        ("algorithm=cga,gah_cds", "different objectives"),
        ("algorithm=neh", "would be ignored"),
        ("population=9 crossover=pmx", "Nothing to tune"),
        ("resume=true", "carries on by itself"),
    ],
)
def test_refusals_come_before_any_run(flowshop, change, words):
    done = flowshop(f"{TUNE} {change}")
    assert (done.status, words in done.err, list(Path().iterdir())) == (2, True, []), done.err
