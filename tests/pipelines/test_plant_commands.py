"""Plants from the command line: their keys, sweeps and files."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from flowshop.evaluation import load_instance
from flowshop.pipelines import solve

EXAMPLE = Path(__file__).parents[2] / "examples" / "metalworks.xlsx"
CLOCK = ("clock.start=2026-03-02 06:00", "clock.unit=minutes")
QUICK = ("instance=shop.csv", "algorithm=evaluate", "tracking.enabled=false", "json=true")


@pytest.fixture(autouse=True)
def shop():
    Path("shop.csv").write_text(
        "Job,Säge,Old oven,New oven,Pack\nA,3,6,2,2\nB,5,1,,4\nC,2,4,8,6\nD,6,3,,1\n", "utf-8"
    )


def test_the_example_needs_no_line_key_and_gives_no_warning(flowshop):
    status, out, err = flowshop(*QUICK, f"instance={EXAMPLE}", *CLOCK, "output=plan")
    assert status == 0 and "Warning" not in err
    rows = list(csv.DictReader(Path("plan/schedule.csv").read_text().splitlines()))
    assert list(rows[0])[-1] == "stage" and {x["machine"] for x in rows if x["stage"] == "Bend"} == {
        "Old press",
        "New press",
    }
    assert len(rows) == sum(map(len, json.loads(out)["dispatch"].values())) < 16 * 5
    book = CalamineWorkbook.from_path("plan/schedule.xlsx")
    lists = {
        name: [row[1] for row in book.get_sheet_by_name(name).to_python()[1:]]
        for name in book.sheet_names[2:]
    }
    assert lists == json.loads(out)["dispatch"]
    assert json.loads(flowshop("--config-name", "plan/config.yaml", "output=null")[1])["dispatch"] == lists


def test_only_blanks_that_count_as_0_are_warned_of(flowshop):
    assert "counts as 0" not in flowshop(*QUICK, "line.alternatives={Öfen:[Old oven,New oven]}")[2]
    assert "counts as 0" not in flowshop(*QUICK, "line.skip=true")[2]
    assert "'B' on 'New oven'" in flowshop(*QUICK, "line.alternatives={X:[Säge,Old oven]}")[2]


@pytest.mark.parametrize(
    ("argument", "runs"),
    [
        ("line.parallel=[2,1,1,1],{Säge:2,Pack:2},1", 3),
        ("line.transport=0,2,[1,0,1]", 3),
        ("line.no_idle=true,false", 2),
        ("line.shifts=Mon-Fri 06:00-06:05, 07:00-22:00", 1),
        ("line.shifts='06:00-06:05, 07:00-22:00','06:00-22:00',null", 3),
    ],
)
def test_a_sweep_parts_values_and_not_their_commas(flowshop, argument, runs):
    status, out, err = flowshop("-m", *QUICK, *CLOCK, argument)
    assert (status, len(out.splitlines())) == (0, runs), err


def test_a_tracked_run_is_a_start_with_its_machines_lists(flowshop, store_here):
    line = "instance=random:12x4:0", "line.parallel=2", "json=true"
    saved = json.loads(flowshop(*line, "algorithm=anneal", "stop.iterations=40", "stop.seconds=null")[1])
    assert (
        json.loads(flowshop(*line, "algorithm=evaluate", f"start={saved['run_id']}")[1])["value"]
        <= saved["value"]
    )


def test_a_start_from_another_shop_gives_its_order_and_says_so(flowshop):
    flowshop(*QUICK, "line.parallel=3", "output=plan")
    status, _, err = flowshop(*QUICK, "line.parallel=2", "start=plan")
    assert status == 0 and "only the order of starting" in err


def test_an_idle_machine_and_a_job_that_goes_nowhere_have_their_files():
    Path("odd.csv").write_text("Job,Saw,Pack\nA,3,0\nB,0,0\n")
    result = solve(
        load_instance("odd.csv"),
        "line.skip=true",
        "line.parallel=2",
        *CLOCK,
        "output=plan",
        "tracking.enabled=false",
    )
    (operation,) = result.schedule
    assert (tuple(operation), operation.stage, result.optimal) == (("A", "Saw 1", 0, 3), "Saw", True)
    assert result.schedule.to_frame().columns.tolist() == ["job", "machine", "start", "end", "stage"]


@pytest.mark.slow
def test_a_plain_line_loads_no_solver_of_plants():
    code = "import sys; from flowshop.evaluation import *; from flowshop.pipelines import solve;"
    code += "solve(load_instance('ta001'), 'tracking.enabled=false');"
    code += (
        "assert not [x for x in sys.modules if x.startswith(('ortools', 'flowshop.operators.engines.plant'))]"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_years_holidays_are_no_files_name(flowshop):
    holidays = ", ".join(f"2026-{month:02}-{day}" for month in range(4, 13) for day in (10, 17, 24))
    shifts = f"line.shifts=Mon-Fri 06:00-14:00; off {holidays}"
    for sweep in ([], ["-m", "seed=0,1"]):
        status, _, err = flowshop(*QUICK, *CLOCK, shifts, "output=plan", *sweep)
        assert len(shifts) > 255 and status == 0, err


@pytest.mark.parametrize(
    "argument",
    [
        *(f"{key}={'x' * 300}" for key in ("instance", "start", "output", "checkpoint", "--config-dir")),
        *(
            f"{key}={'x' * 300}.csv"
            for key in ("line.setups", "line.max_wait", "line.machines", "--config-name")
        ),
        f"start={'x' * 300}#1",
        "instance=" + ",".join(["ta001"] * 60),
    ],
    ids=lambda argument: argument[:16],
)
def test_a_name_that_is_too_long_for_a_file_gets_a_plain_error(flowshop, argument):
    assert flowshop(*QUICK, argument).status == 2


def test_a_starts_own_column_named_turn_is_left_alone(flowshop):
    rows = (f"{job},Säge,{at},{at + 1},early" for at, job in enumerate("DCBA"))
    Path("own.csv").write_text("\n".join(["job,machine,start,end,Turn", *rows]), "utf-8")
    assert json.loads(flowshop(*QUICK, "start=own.csv").out)["sequence"] == list("DCBA")
