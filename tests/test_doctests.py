"""The examples in docstrings. `--doctest-modules` would import each file again under its folder's name."""

import doctest
import importlib
from pathlib import Path

import pytest
import sample

from flowshop.evaluation import Instance

ROOT = Path(__file__).parents[1]
MODULES = [
    ".".join(("flowshop", *file.relative_to(ROOT).with_suffix("").parts)).removesuffix(".__init__")
    for package in ("evaluation", "operators", "pipelines")
    for file in sorted((ROOT / package).rglob("*.py"))
    if b"    >>> " in file.read_bytes()
]


@pytest.mark.parametrize("name", MODULES)
def test_examples(name):
    module = importlib.import_module(name)
    # A kernel's docstring is found under the function that it compiles.
    compiled = [each.py_func for each in vars(module).values() if hasattr(each, "py_func")]
    module.__test__ = {each.__name__: each for each in compiled if each.__module__ == name}
    failed, attempted = doctest.testmod(
        module, verbose=False, extraglobs={"sample": sample, "Instance": Instance}
    )
    assert attempted and not failed
