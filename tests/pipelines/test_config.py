from pathlib import Path

import pytest

from flowshop.pipelines.configuration.config import Composer, compose

LINES = [
    "",
    "algorithm=ig mutation.rebuild.jobs=7 stop.seconds=null seed=3 output=runs/${seed}",
    "algorithm=ig",
    "algorithm=hga crossover=[wsmgs_sjox,two_block] mutation=regeneration local_search=[]",
    "algorithm=dga_gais ++stop.stall=2",
    "algorithm=ig +mutation=swap",
]


@pytest.mark.slow
@pytest.mark.parametrize("line", LINES)
def test_the_short_way_composes_what_hydra_does(line, monkeypatch):
    in_full = compose(line.split(), (Path.cwd(),))  # a folder of one's own takes the long way
    monkeypatch.setattr("flowshop.pipelines.configuration.loader.Loader.tree", None)
    assert compose(line.split()).to_yaml() == in_full.to_yaml()


def test_one_runs_values_do_not_reach_the_next():
    composer = Composer()
    assert composer.config(["line.blocking=true"])["line"]["blocking"] is True
    assert composer.config([])["line"]["blocking"] is False


@pytest.mark.parametrize("line", ["seed=1 ++seed=2", "++seed=1 seed=2", "~seed ++seed=2"])
def test_the_last_override_wins(line):
    assert compose(line.split())["seed"] == 2


def test_a_stored_config_takes_a_key_that_is_newer_than_it():
    Path("old.yaml").write_text(compose([]).to_yaml().replace("  blocking: false\n", ""))
    assert compose(["line.blocking=true"], (), Path("old.yaml").resolve())["line"]["blocking"] is True
