"""What Hydra hands to a plugin: the configuration, a way to compose jobs, and the function that runs one."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import chdir, contextmanager, redirect_stdout, suppress
from functools import partial
from pathlib import Path
from typing import Any, cast

from hydra import version
from hydra._internal.callbacks import Callbacks
from hydra.core.hydra_config import HydraConfig
from hydra.core.utils import JobRuntime, configure_log, setup_globals
from hydra.types import HydraContext, RunMode
from omegaconf import DictConfig, OmegaConf, open_dict

from flowshop.evaluation.errors import InputError
from flowshop.evaluation.notices import Topic, warn
from flowshop.pipelines.configuration.config import Composer, compose, escape_interpolations
from flowshop.pipelines.configuration.groups import Folders
from flowshop.pipelines.configuration.keys import set_value
from flowshop.pipelines.configuration.loader import HYDRA_ERRORS, Loader, as_input_error
from flowshop.pipelines.study.task import Report, Task, execute

# The key under which a job's tree holds its overrides. Hydra's own record of them is global, so threads would
# mix them up.
_TYPED = "_overrides_"
# By process and sweep id, the function to call when a job ends. A job finds it only if its launcher runs it
# in the sweep's own process.
LISTENERS: dict[tuple[int, str], Callable[[tuple[str, ...], Report], None]] = {}


class RunError(Exception):
    """A job failed."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report

    def __str__(self) -> str:
        return str(self.report.failure)


class ReportedValue(float):
    """A run's value, which is what Hydra expects of a job, with the run's report attached."""

    report: Report


class _JobLoader(Loader):
    """Composes a plugin's jobs, including those with overrides that only our `Composer` understands."""

    def load_sweep_config(self, master_config: DictConfig, sweep_overrides: list[str]) -> DictConfig:
        """Return a job's tree, which also holds the job's overrides."""
        try:
            tree = super().load_sweep_config(master_config, sweep_overrides)
        except HYDRA_ERRORS:
            # Hydra cannot apply some of our overrides. If one is really wrong, this raises our own error.
            composer = Composer(self.folders, self.stored)
            values = escape_interpolations(composer.config(sweep_overrides).values)
            tree = super().load_sweep_config(master_config, list(composer.choices(sweep_overrides)))
            with open_dict(tree):
                for key in values.keys() - {"algorithm"}:
                    tree[key] = values[key]
        with open_dict(tree):
            tree[_TYPED] = list(sweep_overrides)
        return tree


@contextmanager
def hydra_session(
    composer: Composer, shared: Sequence[str], sweep_id: str, varied: Sequence[str] = ()
) -> Iterator[dict[str, Any]]:
    """Set Hydra up for a plugin, and yield the arguments of the plugin's `setup`.

    What the plugin prints or logs goes to standard error. `varied` lists the keys in which the jobs differ,
    and may be filled in until jobs are launched.
    """
    version.setbase("1.3")
    setup_globals()
    JobRuntime().set("name", "flowshop")
    settings = composer.whole(shared).hydra
    quiet = []
    # A run's files are in the store or in `output`, so a job gets none of Hydra's unless they are asked for.
    if settings.runtime.choices.get("hydra/job_logging") == "default":
        quiet.append("hydra/job_logging=none")
    if settings.output_subdir == ".hydra":
        quiet.append("hydra.output_subdir=null")
    config = composer.whole([*quiet, *shared])
    config.hydra.mode = RunMode.MULTIRUN
    for override in (composer.read(each) for each in shared if not composer.choices([each])):
        with suppress(InputError):  # the key may belong to an option that only the jobs choose
            set_value(config, override, composer.folders)
    context = HydraContext(_JobLoader(composer.folders, composer.stored), Callbacks(config))
    job = partial(_run_job, composer.folders, composer.stored, Path.cwd(), sweep_id, varied)
    with as_input_error("resolve hydra.sweep.dir"):
        folder = Path(config.hydra.sweep.dir)
    new = [each for each in (folder, *folder.parents) if not each.exists()]
    try:  # a sweeper writes its findings there, and expects its launcher to have made the folder
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        text = f"hydra.sweep.dir={folder} cannot be made ({error.strerror}), so a plugin may fail to write."
        warn(Topic.STORAGE, text)
    try:
        with redirect_stdout(sys.stderr):
            configure_log(config.hydra.hydra_logging, config.hydra.verbose)
            yield {"hydra_context": context, "task_function": job, "config": config}
    finally:
        if new:  # remove the folders that we made, as far as they are empty
            for each in (*sorted(folder.glob("**"), reverse=True), *new):
                with suppress(OSError):
                    each.rmdir()


def _run_job(
    folders: Folders,
    stored: Path | None,
    home: Path,
    sweep_id: str,
    varied: Sequence[str],
    tree: DictConfig,
) -> float:
    """Run one job for a plugin, perhaps in another process, and return its value. Raises RunError."""
    typed = tree[_TYPED] if _TYPED in tree else HydraConfig.get().overrides.task
    overrides = tuple(cast(list[str], OmegaConf.to_container(typed)))
    with chdir(home if home.is_dir() else "."):  # relative paths start from where the user typed them
        report = execute(Task(0, compose(overrides, folders, stored), sweep_id, overrides, tuple(varied)))
    if listener := LISTENERS.get((os.getpid(), sweep_id)):
        listener(overrides, report)
    if report.signal:
        signal.raise_signal(report.signal)  # for the handler that the sweep or the launcher has
        report.failure = report.failure or "A signal stopped it. Its best schedule is saved."
    if report.failure or not report.result:
        raise RunError(report)
    value = ReportedValue(report.result["value"])
    value.report = report
    return value
