"""Find experiments and their runs in the store, such as the finished runs that `resume=true` skips."""

import hashlib
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from flowshop.evaluation.errors import InputError, suggest
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.running.plan import Plan
from flowshop.pipelines.study.task import START_TAG, start_tag
from flowshop.pipelines.tracking import entries
from flowshop.pipelines.tracking.guard import Guard
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.parameters import with_defaults
from flowshop.pipelines.tracking.store import as_store_error, experiment_id, open_store

if TYPE_CHECKING:
    from mlflow import MlflowClient
    from mlflow.entities import Run

PAGE = 200  # runs in one answer from the store; each has some fifty parameters


class FinishedRuns:
    """Looks up whether a run has finished before. Each experiment is read once, when first needed."""

    def __init__(self, uri: str | None) -> None:
        self._uri = uri
        self._finished: dict[str, dict[str, dict[str, Any]]] = {}

    def finished(self, plan: Plan) -> dict[str, Any] | None:
        """Return the metrics and id of the newest finished run with the same settings and data, if any."""
        experiment = str(plan.config["experiment"])
        if experiment not in self._finished:
            client = open_store(self._uri)
            with as_store_error(locate(self._uri)):
                found = client.get_experiment_by_name(experiment)
                runs = (
                    all_runs(client, found.experiment_id, "attributes.status = 'FINISHED'") if found else ()
                )
                self._finished[experiment] = {
                    _identity(run.data.params, run.data.tags): _outcome(run) for run in runs
                }
        return self._finished[experiment].get(_identity(entries.texts(plan.parameters()), start_tag(plan)))


def open_experiment(config: Config) -> None:
    """Create the store and the experiment once, before jobs race for them. A faulty store gives a warning."""
    location = locate(config["tracking"]["uri"])
    guard = Guard(location)
    if client := guard.open():
        guard.attempt(lambda: experiment_id(client, location, str(config["experiment"])))


def find_experiment(client: "MlflowClient", name: str) -> str:
    """Return the id of an existing experiment. Raises InputError if there is none of that name."""
    experiment = client.get_experiment_by_name(name)
    if experiment is None or experiment.lifecycle_stage != "active":
        names = (each.name for each in client.search_experiments() if each.name != "Default")
        raise InputError(f"There is no experiment {name!r}. {suggest(name, names)}")
    return str(experiment.experiment_id)


def all_runs(client: "MlflowClient", experiment: str, condition: str = "") -> Iterator["Run"]:
    """Yield an experiment's runs that meet a condition, oldest first so that new runs shift no page."""
    token = None
    while True:
        page = client.search_runs(
            [experiment],
            condition,
            max_results=PAGE,
            order_by=["attributes.start_time ASC"],
            page_token=token,
        )
        yield from page
        if not (token := page.token):
            return


def _outcome(run: "Run") -> dict[str, Any]:
    return {**run.data.metrics, "stop_reason": run.data.tags.get("stop_reason"), "run_id": run.info.run_id}


def _identity(parameters: Mapping[str, str], tags: Mapping[str, str]) -> str:
    """Return a hash that is equal for runs with the same parameters and the same warm start."""
    return hashlib.sha256(
        repr((sorted(with_defaults(parameters).items()), tags.get(START_TAG))).encode()
    ).hexdigest()
