"""A link to MLflow's table of runs that opens with the columns which tell them apart."""

import json
import sys
from contextlib import suppress
from typing import TYPE_CHECKING

from flowshop.pipelines.configuration.groups import GROUPS
from flowshop.pipelines.study.finished_runs import PAGE
from flowshop.pipelines.study.task import VARIED_TAG
from flowshop.pipelines.tracking.location import Location
from flowshop.pipelines.tracking.store import StoreError, as_store_error, open_store

if TYPE_CHECKING:
    from mlflow.entities import Run

# MLflow takes columns from no part of a link but the name of a shared view, which is a tag of the experiment.
VIEW, VIEW_TAG = "flowshop", "mlflow.sharedViewState.flowshop"
_METRICS = ("value", "gap_percent", "hypervolume")
_LIKELY_TO_DIFFER = ("objective", *GROUPS, "population", "seed")  # for runs that no sweep made
_MOST_KEYS = 12


def runs_page(location: Location, name: str) -> str:
    """Return the path of the UI's page of runs for this experiment, or else for the newest.

    MLflow's own first page is about GenAI. The columns to show are stored in a tag of the experiment.
    """
    client = open_store(location.uri)
    kind = "workflowType=machine_learning"
    with as_store_error(location):
        experiment = client.get_experiment_by_name(name)
        if experiment is None or experiment.lifecycle_stage != "active":
            experiment = next(iter(client.search_experiments(max_results=1)), None)
            print(f"There is no experiment {name!r} in this store yet.", file=sys.stderr)
    if experiment is None:
        return f"/#/experiments?{kind}"
    page = f"/#/experiments/{experiment.experiment_id}/runs?{kind}"
    with suppress(StoreError), as_store_error(location):  # a read-only store can still show its runs
        if runs := client.search_runs([experiment.experiment_id], max_results=PAGE):
            view = json.dumps({"selectedColumns": _columns(runs)})
            if experiment.tags.get(VIEW_TAG) != view:
                client.set_experiment_tag(experiment.experiment_id, VIEW_TAG, view)
            return f"{page}&viewStateShareKey={VIEW}"
    return page


def _columns(runs: list["Run"]) -> list[str]:
    """Return the columns to show: the dataset, the value, and the keys in which these runs differ."""
    keys = [
        key for run in runs for key in run.data.tags.get(VARIED_TAG, "").split(",") if key in run.data.params
    ]
    keys = keys or [
        key for key in _LIKELY_TO_DIFFER if len({run.data.params.get(key) for run in runs} - {None}) > 1
    ]
    return [
        "attributes.`Dataset`",
        *(f"metrics.`{key}`" for key in _METRICS if any(key in run.data.metrics for run in runs)),
        *[f"params.`{key}`" for key in dict.fromkeys(keys)][:_MOST_KEYS],
    ]
