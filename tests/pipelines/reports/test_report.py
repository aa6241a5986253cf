"""gantt.svg and the words of report.html."""

import html
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from flowshop.evaluation import Instance, load_instance
from flowshop.evaluation.model.line import make_line
from flowshop.evaluation.model.rules import Blocking
from flowshop.evaluation.readers import read_line
from flowshop.pipelines.reports import report
from flowshop.pipelines.reports.gantt import COLOURS, MARKS


def words(files):
    page = re.sub(r"<(script|style).*?</\1>", "", files["report.html"].decode(), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())


def bars(files, *paints):
    """Row, left edge, width and opacity of the bars with these paints, top to bottom and left to right."""
    paths = ElementTree.fromstring(files["gantt.svg"]).findall(".//*[@id='bars']/{*}path")
    return sorted(
        (float(y), float(x), float(width), float(path.get("opacity")))
        for path in paths
        if path.get("stroke") in paints
        for x, y, width in re.findall(r"M([\d.]+) ([\d.]+)h([\d.]+)", path.get("d"))
    )


def test_bars_stand_at_the_times_of_the_schedule(render, shop):
    drawn = bars(render(shop), *COLOURS)
    left, scale = drawn[0][1], drawn[0][2] / 3
    assert [round((x - left) / scale) for _, x, _, _ in drawn] == [0, 3, 8, 10, 3, 9, 10, 16, 9, 11, 15, 21]
    assert [round(width / scale) for _, _, width, _ in drawn] == shop.times.T.ravel().tolist()


def test_changeovers_blocking_and_late_jobs_are_drawn_only_where_they_occur(render, shop, strict_line):
    plain, strict = render(shop), render(shop, strict_line)
    counts = {kind: len(bars(plain, mark.paint)) for kind, mark in MARKS.items()}
    assert counts == {"setup": 0, "blocked": 0, "late": 9}
    assert len(bars(strict, MARKS["setup"].paint)) == 9
    assert bars(strict, MARKS["blocked"].paint)
    assert b"changeover" in strict["gantt.svg"] and b"changeover" not in plain["gantt.svg"]


def test_the_picture_in_the_docs_is_a_plan_of_the_example(render):
    root, clock = Path(__file__).parents[3], {"start": "2026-03-02 06:00", "unit": "minutes"}
    orders = load_instance(root / "examples/metalworks.xlsx", clock=clock)
    order = [7, 3, 14, 13, 11, 15, 5, 2, 8, 10, 0, 4, 6, 12, 1, 9]
    files = render(
        orders, read_line(orders, clock), order=order, objective="tardiness", clock=tuple(clock.values())
    )
    assert files["gantt.svg"] == (root / "docs/img/gantt.svg").read_bytes()


def test_merged_bars_still_show_idle_time(render):
    drawn = bars(render(Instance([[10, 3]] * 2000)), *COLOURS)
    assert len(drawn) < 200
    assert {opacity for y, _, _, opacity in drawn if y > drawn[0][0]} == {0.3}


def test_names_stay_text_in_the_chart(render, awkward):
    chart = ElementTree.fromstring(render(awkward)["gantt.svg"])
    assert set(awkward.job_names[1:]) <= set(chart.itertext())
    assert not chart.findall(".//{*}script")


def test_the_gain_the_gap_and_the_bottleneck_in_plain_words(render, shop):
    text = words(render(shop, order=[2, 0, 1, 3], lower_bound=19, clock=(None, "hours")))
    assert "9.1 % better In the order of the file, the makespan is 22 hours. This plan saves 2 hours." in text
    assert "At most 5.0 % No order can beat the lower bound of 19 hours, so at most 1 hour more" in text
    assert "The bottleneck is Saw : it is working for 80.0 % of the plan." in text
    assert "3 of 4 The latest is A, by 19 h." in text
    assert "The last improvement came after 0.5 of 1 seconds." in text


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, "No gain"),
        ({"order": [3, 1, 0, 2]}, "worse"),
        ({"optimal": True}, "proven optimal"),
        ({"objective": "tardiness", "lower_bound": 0}, "does not rule out a better order"),
        ({"curve": []}, "no convergence curve"),
    ],
)
def test_the_report_claims_no_more_than_is_so(render, shop, changes, expected):
    assert expected in words(render(shop, **changes))


@pytest.mark.parametrize("times", [[[0]], [[0, 0], [0, 0]], [[5]], [[1e-9, 2e-9]], [[2**55], [2**55]]])
@pytest.mark.parametrize("clock", [(), ("06:00", "seconds")])
def test_odd_instances_render(render, times, clock):
    files = render(Instance(times, job_names=map(chr, range(len(times)))), clock=clock)
    assert ElementTree.fromstring(files["gantt.svg"]).tag.endswith("svg")
    assert not re.search(r"\b(nan|inf)\b", words(files) + files["gantt.svg"].decode())


@pytest.mark.slow
@pytest.mark.parametrize(("jobs", "machines", "page", "chart"), [(100, 20, 400, 200), (5000, 50, 4000, 500)])
def test_files_stay_small(render, random_shop, jobs, machines, page, chart):
    files = render(random_shop(jobs, machines), make_line(Blocking()))
    assert len(files["report.html"]) < page * 1000
    assert len(files["gantt.svg"]) < chart * 1000


def test_a_huge_schedule_keeps_its_chart_and_says_why_it_cannot_zoom(render, shop, monkeypatch):
    monkeypatch.setattr(report, "MOST_INTERACTIVE_OPERATIONS", 10)
    page = render(shop)["report.html"]
    assert b'id="gantt"' in page and b"too many operations" in page and b"<script" not in page
