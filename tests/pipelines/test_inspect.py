"""`flowshop inspect`, and the warnings and the shop's own words in a run's files."""

import datetime
import json
import re
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

from flowshop.evaluation import InputWarning, load_instance
from flowshop.pipelines import solve

ORDERS = """Week 52
Order,Customer,Family,Qty,Due,Cut (min/pc),Weld (h),Paint (min/batch)
A-1,<b>Acme,Red,2,22.12.2026,600,30,20
A-2,=Bolt,Blue,4,21.12.2026,300,0,15
A-3,Acme,red,1,,40,21,30
Total,,,7,,940,51,65
"""
SETTINGS = ("clock.start=2026-12-21 06:00", "algorithm=evaluate")


@pytest.fixture
def orders(flowshop):
    Path("orders.csv").write_text(ORDERS)
    return "orders.csv"


def test_inspect_shows_roles_rows_jobs_rules_and_assumptions(flowshop, orders):
    status, out, err = flowshop("inspect", orders, SETTINGS[0], "line.blocking=true")
    assert (status, err) == (0, "")
    text = re.sub(" +", " ", out)
    for part in (
        "column 2 Customer left out: it holds no numbers",
        "column 6 Cut (min/pc) machine 1 minutes a piece",
        "column 7 Weld (h) machine 2 hours",
        "line 1 Week 52 a title",
        "line 6 Total, 7, 940, 51, 65 it is the sum of other rows",
        "A-1 Red 2520 (end of 22.12.2026) 1200 1800 20",
        "(line.blocking)",
        "multiplied by 'Qty'. To change it: columns.ignore=[Qty]",
        "a blank due date",
    ):
        assert part in text


def test_inspect_shows_what_it_can_before_a_question(flowshop):
    Path("ovens.csv").write_text("Job,Mix,Oven 1,Oven 2\nA,3,,6\nB,5,1,\n")
    status, out, err = flowshop("inspect", "ovens.csv")
    assert status == 2 and "machine 3" in out and "line.alternatives" in err
    assert flowshop("inspect").status == 2


@pytest.mark.slow
def test_inspect_needs_no_kernels(orders):
    code = "import sys; from flowshop.pipelines.cli import execute; execute(['inspect', 'orders.csv'])"
    subprocess.run([sys.executable, "-c", f"{code}; sys.exit('numba' in sys.modules)"], check=True)


@pytest.mark.slow
def test_warnings_travel_with_the_result(flowshop, orders):
    from mlflow import MlflowClient

    status, out, err = flowshop(
        f"instance={orders}", *SETTINGS, "output=plan", "json=true", "tracking.enabled=true"
    )
    result = json.loads(Path("plan/result.json").read_text())
    assert status == 0 and result == json.loads(out)
    assert result["warnings"] == re.findall("^Warning: (.*)", err, re.MULTILINE) != []
    tags = MlflowClient(f"sqlite:///{Path('mlflow.db').resolve()}").get_run(result["run_id"]).data.tags
    assert tags["warnings"].splitlines() == result["warnings"]
    page = Path("plan/report.html").read_text()
    assert page.index("a blank due date") < page.index('id="findings"')


def test_warnings_of_reading_reach_a_later_solve_unless_a_rule_settles_them(tmp_path):
    (file := tmp_path / "blank.csv").write_text("Job,Cut,Weld\nA,3,\nB,5,1\n")
    with pytest.warns(InputWarning):
        instance = load_instance(file)
    plain, skipping = (
        solve(instance, "algorithm=evaluate", "tracking.enabled=false", f"line.skip={skip}")
        for skip in ("null", "true")
    )
    assert "a blank time" in plain.warnings[0] and skipping.warnings == []


@pytest.mark.slow
def test_the_report_and_the_workbook_speak_the_shops_language(flowshop, orders):
    assert flowshop(f"instance={orders}", *SETTINGS, "output=plan").status == 0
    page = Path("plan/report.html").read_text()
    lists = dict(re.findall(r'class="list">\n<h2>(.*?)</h2>(.*?)</section>', page, re.DOTALL))
    assert list(lists) == ["Cut", "Weld", "Paint"] and "A-2" in lists["Cut"] and "A-2" not in lists["Weld"]
    assert (
        re.search(r"&lt;b&gt;Acme<td[^>]*>2<.*<td>22.12.2026<td>8 h 20 min", page) and "<td>1 d 9 h" in page
    )
    legend = Path("plan/gantt.svg").read_text()
    assert ">Red</text>" in legend and ">Blue</text>" in legend and ">red</text>" not in legend
    assert "Weld (h)" in Path("plan/schedule.csv").read_text()
    assert "hidden" not in flowshop(f"instance={orders}", *SETTINGS, "start=plan/schedule.xlsx")[2]
    book = openpyxl.load_workbook("plan/schedule.xlsx")
    assert book.sheetnames == ["Schedule", "Jobs", "Cut", "Weld", "Paint"] and book["Weld"].max_row == 3
    headings, _, second, third = book["Jobs"].iter_rows()
    cells = {heading.value: cell for heading, cell in zip(headings, second, strict=True)}
    assert (cells["Customer"].value, cells["Customer"].data_type, cells["Qty"].value) == ("=Bolt", "s", 4)
    assert (cells["due_clock"].value, cells["late_by"].value) == (datetime.datetime(2026, 12, 21), "1 d 9 h")
    assert third[cells["due_clock"].column - 1].value is None


@pytest.mark.slow
def test_narrow_bars_are_labelled_upright(flowshop):
    rows = [f"SO-{4400 + job},{20 + job % 7},{25 - job % 5}" for job in range(40)]
    Path("forty.csv").write_text("\n".join(["Order,Cut,Weld", *rows]))
    assert flowshop("instance=forty.csv", "algorithm=evaluate", "output=plan").status == 0
    assert len(re.findall(r"rotate\(-90[^>]*>SO-44\d\d<", Path("plan/gantt.svg").read_text())) == 80
