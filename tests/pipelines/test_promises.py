"""What later versions must keep. Names may be added here, never removed or changed."""

import inspect
import json
from pathlib import Path

import pytest

import flowshop.evaluation
import flowshop.pipelines
from flowshop.pipelines.configuration.groups import options
from flowshop.pipelines.configuration.keys import dotted
from flowshop.pipelines.configuration.loader import defaults
from flowshop.pipelines.interop import deap_toolbox

ROOT = Path(__file__).parents[2]
STORED = sorted((ROOT / "tests/fixtures").glob("format-*"))
KEYS = """
    instance rows objective line.max_wait line.blocking line.setups initialization selection crossover
    mutation local_search replacement acceptance restart guide loop population stages start stop.seconds
    stop.iterations stop.evaluations stop.stall stop.target seed threads output json experiment tracking.uri
    tracking.enabled resume clock.start clock.unit columns.job columns.machines columns.release columns.due
    columns.weight columns.family columns.ignore columns.machine columns.time stop.preset checkpoint
    line.machines line.parallel line.alternatives line.skip line.transport line.shifts line.interruptible
    line.no_idle columns.quantity columns.dates columns.ignore_rows columns.keep_rows
"""
OPTIONS = {
    "algorithm": """
        auto evaluate chain neh palmer gupta cds johnson lr ig beam exact sa pga_single pga_multi hga
        hga_nls hga_bi hga_ri hga_2g hga_3g hga_nlr hga_ng cga ich2 pso pso_ls hcga gah_palmer gah_cds
        gah_gupta dga_gai dga_gas dga_gasi dga_gais dga nsga2 hcga_paper anneal cp relaxed plant
    """,
    "crossover": "one_point two_point pmx two_block sjox wsmgs_sjox partitioned",
    "mutation": "single_shift multi_shift swap three_opt regeneration",
}
FIELDS = """
    instance jobs machines algorithm objective seed sequence value makespan flowtime lower_bound optimal
    best_known gap_percent seconds iterations evaluations stop_reason run_id format_version objectives front
    hypervolume dispatch warnings
"""
PARAMETERS = {
    flowshop.pipelines.solve: "instance overrides config_dir",
    flowshop.evaluation.load_instance: "source rows columns clock",
    flowshop.evaluation.Instance: """
        times name job_names machine_names release due weights families equipment blanks
    """,
}


def test_public_names():
    assert flowshop.pipelines.__all__ == ["Interrupted", "Result", "solve"]
    assert flowshop.evaluation.__all__ == ["InputError", "InputWarning", "Instance", "load_instance"]
    for package in (flowshop.pipelines, flowshop.evaluation):
        assert [getattr(package, name).__name__ for name in package.__all__] == package.__all__
    assert list(inspect.signature(deap_toolbox).parameters)[:2] == ["instance", "overrides"]
    for function, names in PARAMETERS.items():
        assert list(inspect.signature(function).parameters) == names.split()


def test_keys():
    sections = {key.partition(".")[0] for key in KEYS.split() if "." in key}
    assert set(dotted(defaults())) - sections == set(KEYS.split())


@pytest.mark.parametrize("group", OPTIONS)
def test_options(group):
    assert set(OPTIONS[group].split()) - set(options(group)) == set()


def test_result_fields(solved):
    result = solved()
    assert list(result) == FIELDS.split()
    assert STORED[-1].name == f"format-{result['format_version']}"


def test_the_reference_describes_every_key_and_field():
    page = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    assert [name for name in (KEYS + FIELDS).split() if f"`{name}`" not in page] == []


@pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)
def test_a_stored_result_is_a_start(solved, folder):
    stored = json.loads((folder / "result.json").read_text())
    result = solved(f"instance={stored['instance']}", "algorithm=evaluate", f"start={folder / 'result.json'}")
    for field in ("sequence", "value", "makespan", "flowtime"):
        assert result[field] == stored[field]
    assert stored.keys() <= result.keys()


@pytest.mark.parametrize("folder", STORED, ids=lambda folder: folder.name)
def test_a_stored_config_runs(flowshop, folder):
    stored = json.loads((folder / "result.json").read_text())
    status, out, err = flowshop("--config-name", str(folder / "config.yaml"), "json=true")
    assert status == 0, err
    for field in ("instance", "algorithm", "objective", "seed", "iterations", "stop_reason"):
        assert json.loads(out)[field] == stored[field]


def test_a_config_from_before_a_key_existed_runs(flowshop):
    text = (STORED[0] / "config.yaml").read_text()
    older = text.replace("  blocking: false\n", "").replace("resume: false\n", "")
    Path("older.yaml").write_text(older)
    assert older != text and flowshop("--config-name", "older").status == 0
