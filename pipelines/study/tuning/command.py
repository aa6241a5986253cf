"""`flowshop tune`."""

import statistics
import sys
import warnings
from pathlib import Path

import optuna
import pandas as pd
from optuna.trial import TrialState

from flowshop.evaluation.errors import InputError, counted, for_shell, listing
from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.configuration.grammar import MOST_JOBS
from flowshop.pipelines.configuration.groups import Folders
from flowshop.pipelines.configuration.overrides import key_of
from flowshop.pipelines.process.signals import Stopped
from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.running.plan import Plan
from flowshop.pipelines.study.command_options import output_folder, read_count, read_options
from flowshop.pipelines.study.documents.files import publish, render_files
from flowshop.pipelines.study.documents.model import Block, Document
from flowshop.pipelines.study.documents.terminal import show
from flowshop.pipelines.study.tuning import preset
from flowshop.pipelines.study.tuning.judgement import held_out_runs, judge
from flowshop.pipelines.study.tuning.record import Record
from flowshop.pipelines.study.tuning.runs import RunError, Runs, Score, gap
from flowshop.pipelines.study.tuning.space import Space, read_space
from flowshop.pipelines.study.tuning.trials import Trials, ended, open_study

KEYS = ("trials", "holdout", "repeats", "output")
_PLACES = ("hydra", "experiment", "tracking")  # these may change before a tuning carries on


def tune(arguments: list[str], folders: Folders) -> int:
    options = {"output": preset.NAME} | read_options(
        "tune", (x for x in arguments if key_of(x) in KEYS), KEYS
    )
    wanted, repeats = (
        read_count(options, "trials", MOST_JOBS) or 50,
        read_count(options, "repeats", 1000) or 5,
    )
    output = output_folder(options) or Path(preset.NAME)
    space = read_space(
        [x for x in arguments if key_of(x) not in KEYS], folders, read_count(options, "holdout", MOST_JOBS)
    )
    runs = Runs(Composer(folders), space)
    plans = runs.check()
    if preset.NAME in {runs.config(each)["algorithm"] for each in ([], *space.corners())}:
        raise InputError(f"The winner will be the preset {preset.NAME}. To tune that again, rename its file.")
    warnings.filterwarnings("ignore", category=optuna.exceptions.ExperimentalWarning)
    study = open_study(output, _identity(space, plans))
    record = Record(runs.config([]), study, arguments, [key_of(key) for key in space.axes])
    try:
        with runs.runner.opened():
            defaults = _search(study, space, runs, record, wanted)
            winner = study.best_trial.user_attrs["settings"]
            summary = f"{runs.config(winner)['algorithm']}, tuned: {' '.join(winner)}"
            written = {
                output / "algorithm" / f"{preset.NAME}.yaml": preset.render_preset(
                    runs.config(winner), summary
                )
            }
            for file, content in (preset.copies(folders, output) | written).items():
                write_files(file.parent, {file.name: content})
            held_out = held_out_runs(runs, space, winner, repeats)
        reference = _reference(defaults, plans[0])
        verdict, figures = judge(held_out, reference)
        blocks = [*_summary(study, space, defaults, reference), *verdict]
        blocks.append(f"To run it: flowshop --config-dir {for_shell(str(output))} algorithm=tuned")
        show(document := Document(f"Tuning of {plans[0].algorithm.name}", blocks))
        files = render_files(document, "tuning", {"trials": _table(study), "held-out": held_out})
        record.finish(
            figures | {"gap_percent": study.best_value}, files | {x.name: y for x, y in written.items()}
        )
        return publish(files, "tuning", output, None, None)
    except Stopped as stopped:
        record.end("KILLED")
        print(
            f"Stopped after {counted(len(ended(study)), 'trial')}. The same command carries on.",
            file=sys.stderr,
        )
        return 128 + stopped.number
    except (RunError, OSError) as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    finally:
        record.end("FAILED")


def _identity(space: Space, plans: list[Plan]) -> dict[str, object]:
    return {
        "settings": sorted(
            each for each in (*space.fixed, *space.seeds) if not key_of(each).startswith(_PLACES)
        ),
        "spaces": {key: optuna.distributions.distribution_to_json(each) for key, each in space.axes.items()},
        "instances": [len(space.training), *(x.problem.data_hash + x.problem.line_hash for x in plans)],
    }


def _search(study: optuna.Study, space: Space, runs: Runs, record: Record, wanted: int) -> list[Score]:
    """Run the trials that are missing. Returns the default's scores."""
    if done := len(ended(study)):
        print(f"Carrying on after {counted(done, 'trial')}.", file=sys.stderr)
    if "defaults" not in study.user_attrs:
        study.set_user_attr("defaults", runs.score_all([runs.job([], case) for case in space.cases()]))
    defaults = [Score(*each) for each in study.user_attrs["defaults"]]
    Trials(study, space, runs, defaults, record.trial).run(wanted)
    if not study.get_trials(states=[TrialState.COMPLETE]):
        raise RunError("Every trial failed.")
    return defaults


def _reference(defaults: list[Score], plan: Plan) -> str:
    known = {score.best_known is not None for score in defaults}
    if len(plan.problem.goals) > 1:
        return "the default's hypervolume"
    return (
        "the best known value" + ", or else the default's" * (False in known)
        if True in known
        else "the default's value"
    )


def _summary(study: optuna.Study, space: Space, defaults: list[Score], reference: str) -> list[Block]:
    states = [trial.state for trial in ended(study)]
    kinds = {"complete": TrialState.COMPLETE, "dropped early": TrialState.PRUNED, "failed": TrialState.FAIL}
    counts = ", ".join(f"{states.count(state)} {name}" for name, state in kinds.items() if state in states)
    names = listing([each.partition("=")[2] for each in space.training])
    usual = statistics.fmean(gap(score, score) for score in defaults)
    return [
        f"{counted(len(states), 'trial')} on {names}: {counts}.",
        f"The winner: {' '.join(study.best_trial.user_attrs['settings'])}",
        f"Its mean gap to {reference} is {study.best_value:.2f} % there, and the default's {usual:.2f} %. "
        "That flatters the winner, which was chosen by it.",
    ]


def _table(study: optuna.Study) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "trial": trial.number,
            "state": trial.state.name.lower(),
            "gap": trial.user_attrs["gap"],
            "runs": trial.user_attrs["runs"],
        }
        | {key_of(each): each.partition("=")[2] for each in trial.user_attrs["settings"]}
        for trial in ended(study)
    )
