from pathlib import Path

import pytest

from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.configuration.loader import load_built_in

LINES = [
    "",
    "algorithm=ig mutation.rebuild.jobs=7 stop.seconds=null seed=3 output=runs/${seed}",
    "algorithm=ig",
    "algorithm=hga crossover=[wsmgs_sjox,two_block] mutation=regeneration local_search=[]",
    "algorithm=dga_gais ++stop.stall=2",
    "algorithm=ig +mutation=swap",
]


@pytest.mark.parametrize("line", LINES)
def test_the_short_way_composes_what_hydra_does(line, monkeypatch):
    in_full = compose(line.split(), Path.cwd())  # a folder of one's own takes the long way
    monkeypatch.setattr("flowshop.pipelines.configuration.config.load_tree", None)
    assert compose(line.split()).to_yaml() == in_full.to_yaml()


def test_changing_one_tree_leaves_the_next_alone():
    tree, _ = load_built_in([])
    tree.line.blocking = True
    assert load_built_in([])[0].line.blocking is False
