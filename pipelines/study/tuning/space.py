"""Read the arguments of `flowshop tune`: the settings to search, and the instances to search on."""

import math
from dataclasses import dataclass, field
from typing import Any

from hydra.core.override_parser.types import IntervalSweep, RangeSweep
from optuna.distributions import BaseDistribution, CategoricalDistribution, FloatDistribution, IntDistribution

from flowshop.evaluation.errors import InputError, counted
from flowshop.pipelines.configuration.groups import Folders
from flowshop.pipelines.configuration.overrides import is_text_key, key_of, parse, quote_text_value
from flowshop.pipelines.study.grid import expand_argument
from flowshop.pipelines.wiring.stages import METHOD_KEYS

_HELD_OUT = 0.3
_DIGITS = 4  # of a drawn number, and of its place between the ends of its interval
_FOR_RUNS_ONLY = ("json", "resume", "checkpoint")


@dataclass
class Space:
    """The settings that a tuning varies, those that it keeps fixed, and its instances and seeds."""

    fixed: list[str] = field(default_factory=list)  # overrides of every run
    axes: dict[str, BaseDistribution] = field(default_factory=dict)  # by the key as typed
    training: list[str] = field(default_factory=list)  # each an `instance=` override
    held_out: list[str] = field(default_factory=list)
    seeds: list[str] = field(default_factory=lambda: ["seed=0"])

    def cases(self) -> list[tuple[str, str]]:
        """Return the overrides of each training instance with each seed."""
        return [(instance, seed) for instance in self.training for seed in self.seeds]

    def overrides(self, settings: dict[str, Any]) -> list[str]:
        """Return the overrides for a value on each axis."""
        return [f"{key}={_shortened(value, self.axes[key])}" for key, value in settings.items()]

    def corners(self) -> list[list[str]]:
        """Return a few settings that between them have every choice, and both ends of every range."""
        ends = {key: _ends(each) for key, each in self.axes.items()}
        return [
            self.overrides({key: values[index % len(values)] for key, values in ends.items()})
            for index in range(max(map(len, ends.values())))
        ]


def read_space(arguments: list[str], folders: Folders, held_out: int | None) -> Space:
    """Return the space that the arguments describe. `held_out` instances, or else 30 %, are held out."""
    space, instances = Space(), list[str]()
    for argument in {key_of(each): each for each in arguments}.values():
        key = key_of(argument)
        if key in _FOR_RUNS_ONLY:
            raise InputError(f"`flowshop tune` takes no {key}. The same command carries on by itself.")
        if key == "instance":
            instances = expand_argument(argument, folders)
        elif key == "seed":
            space.seeds = expand_argument(argument, folders)
        elif (distribution := _distribution(argument, folders)) is None:
            space.fixed.append(argument)
        elif key.partition(".")[0] not in METHOD_KEYS:
            raise InputError(f"'{argument}': {key} is no setting of the method, so it takes one value.")
        else:
            space.axes[argument.partition("=")[0]] = distribution
    if not space.axes:
        raise InputError('Nothing to tune. Give a key a space, as in "population=range(10,200)".')
    space.training, space.held_out = _hold_out(instances, held_out)
    return space


def _hold_out(instances: list[str], held_out: int | None) -> tuple[list[str], list[str]]:
    """Return the training and the held-out instances. These are spread evenly, to cover every size."""
    count = len(instances)
    if count < 2:
        raise InputError("Tuning needs two instances or more, so as to hold some out: instance=ta001..ta010.")
    held_out = held_out or max(round(_HELD_OUT * count), 1)
    if held_out >= count:
        raise InputError(f"holdout={held_out} leaves none of the {counted(count, 'instance')} to tune on.")
    places = [(2 * rank + 1) * count // (2 * held_out) for rank in range(held_out)]
    training = [instance for place, instance in enumerate(instances) if place not in places]
    return training, [instances[place] for place in places]


def _shortened(value: Any, distribution: BaseDistribution) -> Any:
    """Return a drawn real number with few digits, which is easier to read, but still within its space.

    >>> _shortened(0.612345, FloatDistribution(0.5, 1))
    0.6123
    >>> _shortened(0.99993456789, FloatDistribution(0.99991, 0.99999))
    0.9999346
    """
    if not isinstance(distribution, FloatDistribution):
        return value
    low, high = distribution.low, distribution.high
    if distribution.step:
        return float(f"{value:.15g}")  # without the noise of adding up steps
    for digits in range(_DIGITS, 17):
        short = float(f"{value:.{digits}g}")
        if low <= short <= high and abs(short - value) <= (high - low) / 10**_DIGITS * 5:
            return short
    return value


def _distribution(argument: str, folders: Folders) -> BaseDistribution | None:
    """Return the distribution that an argument describes, or None if it has a single value."""
    sweep = None if is_text_key(key_of(argument)) else parse(quote_text_value(argument))._value
    try:
        if isinstance(sweep, IntervalSweep | RangeSweep):
            return _numbers(sweep)
    except (ValueError, ArithmeticError) as error:
        raise InputError(f"'{argument}' is no space to search: {error}") from None
    values = [each.partition("=")[2] for each in expand_argument(argument, folders)]
    return CategoricalDistribution(values) if len(values) > 1 else None


def _numbers(sweep: Any) -> BaseDistribution:
    """Return the distribution for one of Hydra's ranges or intervals.

    As in Hydra, a range leaves out its end, int(interval(..)) is whole, and tag(log, ..) is logarithmic.
    """
    log = "log" in sweep.tags
    if not hasattr(sweep, "step"):
        if isinstance(sweep.start, int) and isinstance(sweep.end, int):
            return IntDistribution(sweep.start, sweep.end, log=log)
        if not math.isfinite(sweep.end - sweep.start):
            raise ValueError("its ends must be finite.")
        return FloatDistribution(sweep.start, sweep.end, log=log)
    steps = math.ceil(round((sweep.stop - sweep.start) / sweep.step, 9))
    if steps < 1:
        raise ValueError("it is empty.")
    low, high = sorted([sweep.start, round(sweep.start + (steps - 1) * sweep.step, 12)])
    if isinstance(low, int) and isinstance(high, int) and isinstance(sweep.step, int):
        return IntDistribution(low, high, log=log, step=abs(sweep.step))
    return FloatDistribution(low, high, log=log, step=abs(sweep.step))


def _ends(distribution: BaseDistribution) -> list[Any]:
    """Return all the choices of a distribution, or both ends of its range."""
    if isinstance(distribution, CategoricalDistribution):
        return list(distribution.choices)
    assert isinstance(distribution, IntDistribution | FloatDistribution)
    return [distribution.low, distribution.high]
