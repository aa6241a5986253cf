"""What a kernel's cache file depends on, and what it does not."""

import os
import subprocess
import sys
import types
from typing import NamedTuple

import numba
import numpy as np
import plants
import pytest

from flowshop.evaluation import Instance
from flowshop.evaluation.compiler.by_reference import by_reference
from flowshop.evaluation.compiler.decorators import kernel
from flowshop.evaluation.compiler.digest import _source_digest, digest
from flowshop.evaluation.kernels import evaluator, insertion, scoring, step
from flowshop.evaluation.packing import make_context
from flowshop.evaluation.plant import placing
from flowshop.evaluation.problem import make_problem

SOURCE = '''\
from flowshop.evaluation.compiler.decorators import inline, kernel

LARGEST = 7

@inline
def clip(value, least=0):
    """Keeps it in range."""
    return max(min(value, LARGEST), least)

@kernel
def unrelated(value):
    return value - 1

@kernel
def twice(value):
    return 2 * clip(value)
'''
EVERY_KERNEL = """\
import sys
import flowshop.pipelines.loops.anneal, flowshop.pipelines.loops.beam, flowshop.pipelines.loops.exact
import flowshop.pipelines.loops.iterated, flowshop.pipelines.loops.tour
from flowshop.evaluation.compiler import digest, lean
for name, module in sorted(sys.modules.items()):
    for each in vars(module).values() if name.startswith("flowshop.") else ():
        if isinstance(each, lean.Kernel):
            print(name, each.__name__, digest.digest(each, []))
"""


def digest_of(source):
    module = types.ModuleType("flowshop.made_up")
    exec(source, vars(module))
    return digest(module.twice, [numba.int64])


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("    return max", "    # A comment.\n\n    return max", False),
        ("Keeps it in range.", "Clips it.", False),
        ("value - 1", "value - 2", False),
        ("LARGEST = 7", "LARGEST = 8", True),
        ("LARGEST = 7", "LARGEST = 7.0", True),
        ("least=0", "least=1", True),
        ("max(min(", "min(max(", True),
        ("2 * clip", "3 * clip", True),
        ("@inline", "@kernel", True),
    ],
)
def test_an_edit_matters_only_if_it_changes_what_the_kernel_runs(old, new, matters):
    assert old in SOURCE
    assert (digest_of(SOURCE.replace(old, new)) != digest_of(SOURCE)) == matters


def test_the_compilers_own_code_counts_without_its_comments(tmp_path):
    def of(source):
        (file := tmp_path / "module.py").write_text(source)
        return _source_digest([file])

    assert of(SOURCE) == of(f"# A comment.\n{SOURCE}".replace("Keeps", "Holds"))
    assert of(SOURCE) != of(SOURCE.replace("7", "8"))


@pytest.mark.parametrize("decorate", [by_reference, lambda kind: kind], ids=["by reference", "plain"])
def test_the_order_of_a_tuples_fields_matters(decorate):
    first = kernel(lambda pair: pair.start)
    kinds = [NamedTuple("Pair", [(name, int), (other, float)]) for name, other in ("ab", "ba")]
    assert len({digest(first, [numba.typeof(decorate(kind)(1, 2.0))]) for kind in kinds}) == 2


@pytest.mark.parametrize(
    ("module", "name", "on_a_line", "in_a_plant"),
    [
        (placing, "NEVER", False, True),
        (scoring, "UNSCORED", True, True),  # it is made from LARGEST_VALUE
        (evaluator, "ZERO", True, True),
        (step.blocking, "advance", True, True),
    ],
)
def test_the_plants_code_is_no_part_of_a_plain_lines_kernels(
    monkeypatch, module, name, on_a_line, in_a_plant
):
    problems = make_problem(Instance(np.ones((3, 2)))), plants.random_shop(0, ["parallel"]).problem()
    signatures = [[numba.typeof(make_context(problem))] for problem in problems]

    def digests():
        return np.array(
            [[digest(x, own) for own in signatures] for x in (scoring.score, insertion.insert_last)]
        )

    before = digests()
    monkeypatch.setattr(module, name, 1)
    assert (digests() != before).any(axis=0).tolist() == [on_a_line, in_a_plant]


@pytest.mark.slow
def test_every_process_gets_the_same_digests():
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", EVERY_KERNEL], env=os.environ | {"PYTHONHASHSEED": seed}
        )
        for seed in "12"
    )
    assert first == second and first.count(b"\n") > 50


def test_no_address_gets_into_a_digest():
    def returning(value):
        return kernel(lambda: value)

    first, second = object(), object()
    assert digest(returning(first), []) == digest(returning(second), [])
