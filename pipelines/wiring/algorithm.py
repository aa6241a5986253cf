"""A configuration, checked against one problem and ready to run: a loop, its operators and its stop rule."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from flowshop.evaluation.context import UNSCORED
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.model.problem import Problem
from flowshop.evaluation.model.solution import Sequence
from flowshop.evaluation.notices import Topic, warn
from flowshop.operators.search import Search, Stop
from flowshop.operators.search.parameters import Count, max_population
from flowshop.pipelines.configuration.checks import check_arguments, check_value
from flowshop.pipelines.configuration.config import Config
from flowshop.pipelines.configuration.groups import LIST_GROUPS, OPERATOR_GROUPS
from flowshop.pipelines.loops.base import Steps, Traits
from flowshop.pipelines.loops.fronts import each_objective, weighted_sum
from flowshop.pipelines.wiring.stages import has_own_stages, passed_on, stages_of, stand_in, traits_of
from flowshop.pipelines.wiring.targets import RefusalError, make_operator
from flowshop.pipelines.wiring.toolbox import Operator, make_toolbox

_DEEPEST = 5  # stages within stages


@dataclass(frozen=True)
class Algorithm:
    name: str
    loop: Operator
    operators: dict[str, list[Operator]]
    size: int
    stop: Stop
    stages: list["Algorithm"] = field(default_factory=list)
    casts: list[list["Algorithm"]] = field(default_factory=list)  # stages for each objective, then for sums

    @property
    def traits(self) -> Traits:
        traits: Traits = self.loop.function.traits  # type: ignore[attr-defined]
        return traits

    @property
    def resumes(self) -> bool:
        """Whether it carries on from a checkpoint exactly."""
        return self.traits.resumes and all(stage.resumes for stage in self.stages)

    def steps(self, search: Search) -> Steps:
        statistics = search.statistics if "population" in self.traits.reads else None
        toolbox = make_toolbox(self.operators, search, statistics)
        toolbox.stages, toolbox.casts = self.stages, self.casts
        if search.restored and not self.traits.resumes and search.best_value < UNSCORED:
            search.start = search.best
        for outlook in self.loop.function(toolbox, search, **self.loop.arguments):
            if statistics:
                statistics.end_generation(search)
            yield outlook
        if statistics:
            statistics.end_generation(search, last=True)

    def search_within(self, parent: Search, start: Sequence | None) -> Search:
        """A search for this algorithm as a stage of `parent`."""
        search = Search(parent.problem, self.stop, size=self.size, threads=parent.threads, parent=parent)
        search.start = start
        return search


def build_algorithm(config: Config, problem: Problem, *, limited: bool = False, depth: int = 0) -> Algorithm:
    """Check everything that the search will use. `limited` says that an outer stop rule will end it."""
    name, traits, sizes = config["algorithm"], traits_of(config), {"n": problem.jobs, "m": problem.machines}
    chosen = {
        group: [make_operator(group, option, node, problem) for option, node in config[group].items()]
        for group in ("loop", *OPERATOR_GROUPS)
    }
    passed_on(config)
    _check_slots(traits, chosen)
    size = 1
    if "population" in traits.reads:
        size = check_value(config["population"], Count, "population", sizes)
        _check_room(size, problem.jobs, chosen)
    (loop,), stop = chosen.pop("loop"), _stop(config, problem)
    if traits.endless and not limited and stop == Stop() and not loop.arguments.get("converge"):
        raise InputError(f"Nothing would end '{name}'. Set stop.seconds or another stop rule.")
    if traits.scores_few and not limited and stop.evaluations and stop == Stop(evaluations=stop.evaluations):
        warn(
            Topic.STOP_RULE,
            f"{name} scores few complete sequences, so it may never reach stop.evaluations.",
            remedy="Add stop.iterations or stop.seconds.",
        )
    if "stages" in traits.reads:
        if depth > _DEEPEST:
            raise InputError(f"'{name}' needs stages, such as stages=[neh,ig], and none may contain itself.")
        if problem.plant and (other := loop.arguments.get("in_plants")) and (own := stand_in(config, other)):
            return replace(build_algorithm(own, problem, limited=True, depth=depth + 1), name=name, stop=stop)
        aims = _aims(problem) if traits.selective else [traits.stage_problem(problem)]
        casts = [_cast(config, aim, limited or stop != Stop(), depth + 1) for aim in aims]
        return Algorithm(name, loop, chosen, size, stop, casts[0], casts if casts[1:] else [])
    if len(problem.goals) > 1 and not any(
        hasattr(x.function, "fronts") for xs in chosen.values() for x in xs
    ):
        if traits.endless or not traits.resumes:
            warn(
                Topic.ONE_OBJECTIVE,
                f"{name} takes one objective at a time, so it finds only the ends of the front.",
                remedy="algorithm=auto and algorithm=nsga2 search for all of it.",
            )
        stages = [
            build_algorithm(config, problem.only(x), limited=limited, depth=depth) for x in problem.goals
        ]
        whole = Stop(seconds=stop.seconds, target=stop.target)
        return Algorithm(name, Operator("each_objective", each_objective, {}), chosen, size, whole, stages)
    return Algorithm(name, loop, chosen, size, stop)


def _stop(config: Config, problem: Problem) -> Stop:
    rules = dict(config["stop"])
    check_value(rules.pop("preset"), bool, "stop.preset", {})
    stop = Stop(**check_arguments(Stop, rules, "stop", {"n": problem.jobs, "m": problem.machines}))
    if stop.target is not None and stop.target < 0 and not problem.goal.signed:
        raise InputError(f"stop.target must be a number from 0; found {rules['target']!r}.")
    return stop


def _aims(problem: Problem) -> list[Problem]:
    """The problem itself or, if it has several objectives, one for each and one for a sum of them."""
    if len(problem.goals) == 1:
        return [problem]
    goals = *problem.goals, weighted_sum(problem, [1] * len(problem.goals)) or problem.goal
    return [problem.only(goal) for goal in goals]


def _cast(config: Config, problem: Problem, limited: bool, depth: int) -> list[Algorithm]:
    """The stages. A selective loop does without those that refuse the problem.

    A preset lists stages for many kinds of problem. Where the user chose them, it says which are left out.
    """
    configs, cast = stages_of(config), list[Algorithm]()
    for stage in configs:
        try:
            cast.append(build_algorithm(stage, problem, limited=limited, depth=depth))
        except RefusalError as refusal:
            if not traits_of(config).selective or (not cast and stage is configs[-1]):
                raise
            if has_own_stages(config):
                warn(
                    Topic.STAGE_LEFT_OUT,
                    f"The stage {stage['algorithm']} is left out, since its {str(refusal).rstrip('.')}.",
                )
    return cast


def _check_slots(traits: Traits, chosen: Mapping[str, list[Operator]]) -> None:
    for group in traits.reads:
        optional = group in LIST_GROUPS and group != "initialization"
        if group in chosen and not optional and len(chosen[group][: 1 if group in LIST_GROUPS else 2]) != 1:
            loop = chosen["loop"][0].name
            raise InputError(f"The {loop} loop needs one {group}; `flowshop list` shows the options.")


def _check_room(size: int, jobs: int, chosen: Mapping[str, list[Operator]]) -> None:
    limits = [
        (max_population(each.function, jobs), group, each.name) for group in chosen for each in chosen[group]
    ]
    most, group, name = min(limits, key=lambda limit: limit[0])
    if size > most:
        raise InputError(
            f"A population of {size:,} would not fit in memory: with {jobs:,} jobs, {group} '{name}' takes "
            f"at most population={most}."
        )
