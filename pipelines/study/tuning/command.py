"""`flowshop tune`: run the trials, validate the winner, and save it as a preset with a document."""

import statistics
import sys
import warnings
from pathlib import Path

import optuna
import pandas as pd
from optuna.trial import TrialState

from flowshop.evaluation.errors import InputError, counted, for_shell, listing
from flowshop.pipelines.configuration.config import Composer, Config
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
from flowshop.pipelines.study.tuning.record import TuningRecord
from flowshop.pipelines.study.tuning.runs import RunError, Runs, Score, gap
from flowshop.pipelines.study.tuning.space import Space, read_space
from flowshop.pipelines.study.tuning.trials import Trials, ended, open_study
from flowshop.pipelines.study.tuning.validation import compare_with_default, held_out_runs

KEYS = ("trials", "holdout", "repeats", "output")
_MAY_DIFFER = ("hydra", "experiment", "tracking")  # these may change before a tuning carries on


def tune(arguments: list[str], folders: Folders) -> int:
    """Run the command, or carry on with the tuning in its output folder. Return the exit status."""
    own_arguments = [each for each in arguments if key_of(each) in KEYS]
    overrides = [each for each in arguments if key_of(each) not in KEYS]
    options = {"output": preset.NAME} | read_options("tune", own_arguments, KEYS)
    wanted = read_count(options, "trials", MOST_JOBS) or 50
    repeats = read_count(options, "repeats", 1000) or 5
    output = output_folder(options) or Path(preset.NAME)
    space = read_space(overrides, folders, read_count(options, "holdout", MOST_JOBS))
    runs = Runs(Composer(folders), space)
    plans = runs.check()
    if preset.NAME in {runs.config(each)["algorithm"] for each in ([], *space.corners())}:
        raise InputError(f"The winner will be the preset {preset.NAME}. To tune that again, rename its file.")
    warnings.filterwarnings("ignore", category=optuna.exceptions.ExperimentalWarning)
    study = open_study(output, _identity(space, plans))
    record = TuningRecord(runs.config([]), study, arguments, [key_of(key) for key in space.axes])
    try:
        with runs.runner.opened():
            defaults = _search(study, space, runs, record, wanted)
            winner = study.best_trial.user_attrs["settings"]
            preset_file = _write_preset(runs.config(winner), winner, output)
            held_out = held_out_runs(runs, space, winner, repeats)
        reference = _reference(defaults, plans[0])
        validation, figures = compare_with_default(held_out, reference)
        blocks = [*_summary(study, space, defaults, reference), *validation]
        blocks.append(f"To run it: flowshop --config-dir {for_shell(str(output))} algorithm=tuned")
        document = Document(f"Tuning of {plans[0].algorithm.name}", blocks)
        show(document)
        files = render_files(document, "tuning", {"trials": _table(study), "held-out": held_out})
        record.finish(figures | {"gap_percent": study.best_value}, files | preset_file)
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


def _write_preset(config: Config, winner: list[str], output: Path) -> dict[str, bytes]:
    """Write the winner's preset, and copies of the user's own files. Return the preset by its file's name."""
    name = f"{preset.NAME}.yaml"
    text = preset.render_preset(config, f"{config['algorithm']}, tuned: {' '.join(winner)}")
    files = preset.copies(config.folders, output) | {output / "algorithm" / name: text}
    for file, content in files.items():
        write_files(file.parent, {file.name: content})
    return {name: text}


def _identity(space: Space, plans: list[Plan]) -> dict[str, object]:
    """Return what must stay the same for a tuning to carry on: its settings, spaces and instances."""
    return {
        "settings": sorted(
            each for each in (*space.fixed, *space.seeds) if not key_of(each).startswith(_MAY_DIFFER)
        ),
        "spaces": {key: optuna.distributions.distribution_to_json(each) for key, each in space.axes.items()},
        "instances": [
            len(space.training),
            *(plan.problem.data_hash + plan.problem.line_hash for plan in plans),
        ],
    }


def _search(study: optuna.Study, space: Space, runs: Runs, record: TuningRecord, wanted: int) -> list[Score]:
    """Run the default and the trials that are still missing. Return the default's scores."""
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
    """Return words for what the gaps are measured from."""
    if len(plan.problem.goals) > 1:
        return "the default's hypervolume"
    is_known = [score.best_known is not None for score in defaults]
    if not any(is_known):
        return "the default's value"
    return "the best known value" if all(is_known) else "the best known value, or else the default's"


def _summary(study: optuna.Study, space: Space, defaults: list[Score], reference: str) -> list[Block]:
    """Return the paragraphs on the trials, and on the winner's gap on the training instances."""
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
    """Return a row for each trial, with its outcome and its settings."""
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
