"""`Algorithm`: a loop, its operators and its stop rule, checked against one problem and ready to run."""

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
from flowshop.pipelines.wiring.stages import (
    has_own_stages,
    keys_for_stages,
    stages_of,
    traits_of,
    without_time_limit,
)
from flowshop.pipelines.wiring.targets import RefusalError, make_operator
from flowshop.pipelines.wiring.toolbox import Operator, make_toolbox

_MOST_DEPTH = 5  # of stages within stages


@dataclass(frozen=True)
class Algorithm:
    """A loop with all that it needs. `operators` holds each group's, and `size` is the population's."""

    name: str
    loop: Operator
    operators: dict[str, list[Operator]]
    size: int
    stop: Stop
    stages: list["Algorithm"] = field(default_factory=list)
    # For a portfolio with several objectives: the stages for each objective, then those for weighted sums.
    stages_by_objective: list[list["Algorithm"]] = field(default_factory=list)

    @property
    def traits(self) -> Traits:
        """What the loop declares about itself."""
        traits: Traits = self.loop.function.traits  # type: ignore[attr-defined]
        return traits

    @property
    def resumes(self) -> bool:
        """Whether the algorithm and all its stages can carry on from a checkpoint exactly."""
        return self.traits.resumes and all(stage.resumes for stage in self.stages)

    def steps(self, search: Search) -> Steps:
        """Run the loop on a search, and yield after each of its steps."""
        statistics = search.statistics if "population" in self.traits.reads else None
        toolbox = make_toolbox(self.operators, search, statistics)
        toolbox.stages = self.stages
        toolbox.stages_by_objective = self.stages_by_objective
        if search.restored and not self.traits.resumes and search.best_value < UNSCORED:
            search.start = search.best
        for outlook in self.loop.function(toolbox, search, **self.loop.arguments):
            if statistics:
                statistics.end_generation(search)
            yield outlook
        if statistics:
            statistics.end_generation(search, last=True)

    def search_within(self, parent: Search, start: Sequence | None) -> Search:
        """Return a search in which this algorithm runs as a stage of `parent`, with a warm start."""
        search = Search(parent.problem, self.stop, size=self.size, threads=parent.threads, parent=parent)
        search.start = start
        return search


def build_algorithm(config: Config, problem: Problem, *, limited: bool = False, depth: int = 0) -> Algorithm:
    """Return the configured algorithm, after checking everything that its search will use.

    For a stage, `limited` says that an outer stop rule will end it, and `depth` counts the levels above it.
    """
    traits = traits_of(config)
    chosen = {
        group: [make_operator(group, option, node, problem) for option, node in config[group].items()]
        for group in ("loop", *OPERATOR_GROUPS)
    }
    keys_for_stages(config)  # raises for a key that nothing would use
    _check_slots(traits, chosen)
    size = 1
    if "population" in traits.reads:
        size = check_value(
            config["population"], Count, "population", {"n": problem.jobs, "m": problem.machines}
        )
        _check_room(size, problem.jobs, chosen)
    (loop,) = chosen.pop("loop")
    algorithm = Algorithm(config["algorithm"], loop, chosen, size, _stop(config, problem))
    if not limited:
        _check_that_it_ends(algorithm)
    if "stages" in traits.reads:
        return _with_stages(algorithm, config, problem, limited=limited, depth=depth)
    if len(problem.goals) > 1 and not _seeks_fronts(algorithm):
        return _one_objective_at_a_time(algorithm, config, problem, limited=limited, depth=depth)
    return algorithm


def _check_that_it_ends(algorithm: Algorithm) -> None:
    """Raise InputError if no rule would stop the algorithm, and warn if its only rule may never be met."""
    name, traits, stop = algorithm.name, algorithm.traits, algorithm.stop
    if traits.endless and stop == Stop() and not algorithm.loop.arguments.get("converge"):
        raise InputError(f"Nothing would end '{name}'. Set stop.seconds or another stop rule.")
    if traits.scores_few and stop.evaluations and stop == Stop(evaluations=stop.evaluations):
        warn(
            Topic.STOP_RULE,
            f"{name} scores few complete sequences, so it may never reach stop.evaluations.",
            remedy="Add stop.iterations or stop.seconds.",
        )


def _with_stages(
    algorithm: Algorithm, config: Config, problem: Problem, *, limited: bool, depth: int
) -> Algorithm:
    """Return the algorithm with its stages built, or the preset that it names for plants in its place."""
    name, traits, stop = algorithm.name, algorithm.traits, algorithm.stop
    if depth > _MOST_DEPTH:
        raise InputError(f"'{name}' needs stages, such as stages=[neh,ig], and none may contain itself.")
    plant_preset = algorithm.loop.arguments.get("in_plants")
    if problem.plant and plant_preset and not has_own_stages(config):
        substitute = without_time_limit(plant_preset, config.folders)
        return replace(
            build_algorithm(substitute, problem, limited=True, depth=depth + 1), name=name, stop=stop
        )
    problems = _single_objective_problems(problem) if traits.selective else [traits.stage_problem(problem)]
    stages = [_build_stages(config, each, limited or stop != Stop(), depth + 1) for each in problems]
    return replace(algorithm, stages=stages[0], stages_by_objective=stages if len(stages) > 1 else [])


def _seeks_fronts(algorithm: Algorithm) -> bool:
    """Return whether one of the operators weighs several objectives at once."""
    return any(hasattr(each.function, "fronts") for group in algorithm.operators.values() for each in group)


def _one_objective_at_a_time(
    algorithm: Algorithm, config: Config, problem: Problem, *, limited: bool, depth: int
) -> Algorithm:
    """Return an algorithm that runs this one as a stage for each objective."""
    if algorithm.traits.endless or not algorithm.traits.resumes:
        warn(
            Topic.ONE_OBJECTIVE,
            f"{algorithm.name} takes one objective at a time, so it finds only the ends of the front.",
            remedy="algorithm=auto and algorithm=nsga2 search for all of it.",
        )
    stages = [
        build_algorithm(config, problem.only(goal), limited=limited, depth=depth) for goal in problem.goals
    ]
    stop = Stop(seconds=algorithm.stop.seconds, target=algorithm.stop.target)
    return replace(algorithm, loop=Operator("each_objective", each_objective, {}), stop=stop, stages=stages)


def _stop(config: Config, problem: Problem) -> Stop:
    """Return the checked stop rule, with its formulas worked out for the problem."""
    rules = dict(config["stop"])
    check_value(rules.pop("preset"), bool, "stop.preset", {})
    stop = Stop(**check_arguments(Stop, rules, "stop", {"n": problem.jobs, "m": problem.machines}))
    if stop.target is not None and stop.target < 0 and not problem.goal.signed:
        raise InputError(f"stop.target must be a number from 0; found {rules['target']!r}.")
    return stop


def _single_objective_problems(problem: Problem) -> list[Problem]:
    """Return the problem itself or, if it has several objectives, one for each and one for their sum."""
    if len(problem.goals) == 1:
        return [problem]
    goals = *problem.goals, weighted_sum(problem, [1] * len(problem.goals)) or problem.goal
    return [problem.only(goal) for goal in goals]


def _build_stages(config: Config, problem: Problem, limited: bool, depth: int) -> list[Algorithm]:
    """Return the algorithm of each stage. A portfolio leaves out those that cannot run on the problem.

    A preset lists stages for many kinds of problem, so that gives a warning only if the user chose them.
    """
    configs = stages_of(config)
    stages: list[Algorithm] = []
    for stage in configs:
        try:
            stages.append(build_algorithm(stage, problem, limited=limited, depth=depth))
        except RefusalError as refusal:
            if not traits_of(config).selective or (not stages and stage is configs[-1]):
                raise
            if has_own_stages(config):
                warn(
                    Topic.STAGE_LEFT_OUT,
                    f"The stage {stage['algorithm']} is left out, since its {str(refusal).rstrip('.')}.",
                )
    return stages


def _check_slots(traits: Traits, chosen: Mapping[str, list[Operator]]) -> None:
    """Raise InputError unless each group that the loop uses has as many operators as it needs."""
    for group in traits.reads:
        if group not in chosen:
            continue
        count = len(chosen[group])
        lacks_initialization = group == "initialization" and count == 0
        if lacks_initialization or (group not in LIST_GROUPS and count != 1):
            loop = chosen["loop"][0].name
            raise InputError(f"The {loop} loop needs one {group}; `flowshop list` shows the options.")


def _check_room(size: int, jobs: int, chosen: Mapping[str, list[Operator]]) -> None:
    """Raise InputError if a population of this size would not fit in memory with one of the operators."""
    limits = [
        (max_population(each.function, jobs), group, each.name) for group in chosen for each in chosen[group]
    ]
    most, group, name = min(limits, key=lambda limit: limit[0])
    if size > most:
        raise InputError(
            f"A population of {size:,} would not fit in memory: with {jobs:,} jobs, {group} '{name}' takes "
            f"at most population={most}."
        )
