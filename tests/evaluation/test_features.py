"""A rule that some part of flowshop has never heard of must not pass through it unseen."""

from dataclasses import FrozenInstanceError, dataclass, replace

import numpy as np
import pytest

from flowshop.evaluation import Instance, load_instance
from flowshop.evaluation.bounds import lower_bound
from flowshop.evaluation.check import rules as checks
from flowshop.evaluation.model import rules
from flowshop.evaluation.model.line import UnsupportedRuleError, make_line
from flowshop.evaluation.model.objectives import OBJECTIVES
from flowshop.evaluation.model.objectives.sums import Overrun
from flowshop.evaluation.packing import make_context
from flowshop.evaluation.plant.lanes import make_vector_decoder
from flowshop.evaluation.plant.making import make_plant
from flowshop.evaluation.plant.mirror import has_mirror
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.readers import LINE_KEYS, read_line
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.loops.anneal import anneal
from flowshop.pipelines.loops.beam import beam
from flowshop.pipelines.loops.cp import cp
from flowshop.pipelines.loops.exact import exact
from flowshop.pipelines.loops.relaxed import relaxed
from flowshop.pipelines.loops.tour import tour

SHOP = Instance([[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]], due=[9, 9, 9, 9])


class Newcomer(rules.Rule):
    number = 99

    def __str__(self):
        return "a new rule"


def problem(objective="makespan", **keys):
    return make_problem(SHOP, objective, read_line(SHOP, **keys))


def with_newcomer(problem):
    return replace(problem, line=replace(problem.line, rules=(*problem.line, Newcomer())))


def test_every_rule_is_listed_with_a_number_a_check_and_a_key():
    defined = {kind for kind in rules.Rule.__subclasses__() if kind.__module__.startswith("flowshop.")}
    assert defined == set(rules.RULES) == set(checks.CHECKS)
    assert defined - {key.rule for key in LINE_KEYS.values()} == {rules.Release}  # a column gives those
    assert [kind.number for kind in rules.RULES][:11] == [0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11]


def test_a_rule_without_a_check_is_an_error():
    with pytest.raises(UnsupportedRuleError, match=r"Newcomer is missing from the checks"):
        make_problem(SHOP, line=make_line(Newcomer()))


@pytest.mark.parametrize(
    ("build", "keys", "place"),
    [
        (make_context, {}, "kernels/step.py"),
        (make_plant, {"parallel": 2}, "plant/rules.py"),
        (lambda problem: Schedule(problem, range(4)), {}, "check/line.py"),
        (lambda problem: Schedule(problem, range(4)), {"parallel": 2}, "check/rules.py"),
    ],
)
def test_what_has_no_stand_in_names_itself(build, keys, place):
    build(problem(**keys))
    with pytest.raises(UnsupportedRuleError, match=place):
        build(with_newcomer(problem(**keys)))


def test_the_fast_paths_of_plants_stand_back():
    known = problem(parallel=2)
    for line, is_served in ((known.line, True), (with_newcomer(known).line, False)):
        assert bool(len(make_vector_decoder(known.plant, line).counts)) == is_served
        assert has_mirror(line, known.coefficients()) == is_served


@pytest.mark.parametrize("keys", [{}, {"parallel": 2}])
@pytest.mark.parametrize("name", sorted(OBJECTIVES.keys() - {"changeover"}))
def test_no_bound_is_given(name, keys):
    known = problem(name, **keys)
    assert lower_bound(known.goal, known) > 0 == lower_bound(known.goal, with_newcomer(known))


@pytest.mark.parametrize(
    ("loop", "keys"),
    [
        (beam, {}),
        (exact, {}),
        (tour, {"max_wait": 0}),
        (cp, {}),
        (relaxed, {"transport": 1}),
        (anneal, {"parallel": 2}),
    ],
)
def test_the_engines_refuse(loop, keys):
    assert loop.refuses(problem(**keys)) is None
    assert loop.refuses(with_newcomer(problem(**keys)))


def test_a_rule_with_no_effect_is_no_feature():
    assert problem(interruptible=False, transport=1).line.features == {rules.Transport}


def test_an_objective_that_the_kernels_lack_is_an_error():
    @dataclass(frozen=True, eq=False)
    class Unknown(Overrun):
        name: str = "unknown"
        since = priority = lambda self, shop: shop.release

    with pytest.raises(NotImplementedError, match=r"kernels/costs\.py"):
        make_context(problem().only(Unknown()))


def test_a_machine_past_the_count_breaks_the_rule():
    known = problem(parallel=2)
    fewer = replace(known.line, rules=(rules.Parallel(counts=np.array([2, 1, 2])),))
    with pytest.raises(RuntimeError, match=r"parallel machines.* at 'M2'"):
        Schedule(replace(known, line=fewer), range(4))


def test_the_model_is_frozen():
    made = problem("tardiness", parallel=2)
    parts = (SHOP, load_instance("ta001"), made, made.line, *made.line, made.layout, made.goal)
    for part in (*parts, Schedule(made, range(4)).timetable):
        with pytest.raises(FrozenInstanceError):
            setattr(part, next(iter(vars(part))), None)
