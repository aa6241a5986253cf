"""report.html in real Chromium."""

import html
import re
import shutil
from pathlib import Path

import pytest

from flowshop.evaluation.readers import read_line

pytestmark = pytest.mark.slow

FLAGS = (
    "--disable-background-networking --disable-component-update --disable-quic --no-first-run --no-sandbox"
)


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("chromium is not on the PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS.split())


@pytest.fixture
def show(browser, tmp_path):
    """Opens a report offline. No page may raise an error or ask for anything but itself."""
    trouble = []

    def open_page(files, **options):
        file = tmp_path / "report.html"
        file.write_bytes(files["report.html"])
        page = browser.new_page(offline=True, viewport={"width": 1280, "height": 1000}, **options)
        page.on("pageerror", lambda error: trouble.append(error))
        page.on("console", lambda message: trouble.append(message.text))
        page.on("request", lambda request: request.url == file.as_uri() or trouble.append(request.url))
        page.goto(file.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert trouble == []


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def bar(page, job, machine=0):
    return page.locator("#bars text").get_by_text(job, exact=True).nth(machine)


def axis(page):
    return [text for text in page.locator("#axis text").all_text_contents() if text]


def test_hover_tells_times_changeover_blocking_and_lateness(show, render, shop, strict_line):
    page = show(render(shop, strict_line, clock=("2026-12-21 06:00", "minutes")))
    page.mouse.move(*centre(bar(page, "B")))
    assert page.inner_text("#tooltip").splitlines() == [
        "B on Saw",
        "2026-12-21 06:06 to 2026-12-21 06:11",
        "Takes 5 minutes",
        "Changeover before it: 3 minutes",
        "Then blocks the machine for 1 minute",
        "Due: 2026-12-21 06:15",
        "Late by 3 min",
        "Job 2 of 4",
    ]
    page.mouse.move(0, 0)
    assert page.is_hidden("#tooltip")


def test_dragging_zooms_and_the_button_shows_all_again(show, render, shop):
    page = show(render(shop))
    whole = axis(page)
    page.mouse.move(*centre(bar(page, "A")))
    page.mouse.down()
    page.mouse.move(*centre(bar(page, "C")))
    page.mouse.up()
    assert axis(page)[:7] == list("2345678")
    page.mouse.move(*centre(bar(page, "B")))
    assert page.inner_text("#tooltip").startswith("B on Saw\n3 to 8")
    page.click("#reset")
    assert axis(page) == whole


@pytest.mark.parametrize("clock", [(), ("2026-12-21 22:10", "minutes"), ("06:00", "hours")])
def test_the_script_marks_the_axis_as_the_picture_does(show, render, random_shop, clock):
    page = show(render(random_shop(8, 3), clock=clock))
    drawn = axis(page)
    page.evaluate("drawAxis()")
    assert axis(page) == drawn


def test_one_of_500_jobs_can_be_found_and_the_plan_printed(show, render, random_shop):
    page = show(render(random_shop(500, 20)))
    assert page.locator("#bars text").count() == 0
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) <= 8
    page.fill("#find", "321")
    assert page.get_attribute("#outline", "d").count("M") == 20
    page.click("#zoom-in")
    page.click("#zoom-in")
    assert bar(page, "321").is_visible()
    page.locator("#order tbody tr").nth(6).click()
    assert bar(page, "7").is_visible()


def test_names_stay_text(show, render, awkward):
    page = show(render(awkward))
    assert page.inner_text("h1") == f"Schedule for {awkward.name}"
    assert page.locator("#order td.name").all_inner_texts() == list(awkward.job_names)
    page.click("#zoom-in")
    assert page.evaluate("describe(0, 0)").startswith(f"{awkward.job_names[0]} on {awkward.job_names[0]}")
    assert page.evaluate("window.ran") is None


def test_it_works_in_a_frame_sandboxed_like_mlflows(show, render, shop):
    report = html.escape(render(shop)["report.html"].decode())
    outer = f'<iframe sandbox="allow-scripts" width="900" height="900" srcdoc="{report}"></iframe>'
    frame = show({"report.html": f'<meta charset="utf-8">{outer}'.encode()}).frame_locator("iframe")
    frame.locator("#zoom-in").click()
    bar(frame, "C").hover()
    assert frame.locator("#tooltip").inner_text().startswith("C on Saw")


def test_without_scripts_the_charts_show_and_the_controls_do_not(show, render, shop):
    page = show(render(shop), java_script_enabled=False)
    assert bar(page, "A").is_visible() and page.is_visible("#convergence")
    assert page.is_hidden("#controls")


def test_a_click_on_the_front_shows_that_points_plan(show, solved):
    line = (
        "instance=ta001",
        "objective=[makespan,flowtime]",
        "line.blocking=true",
        "clock.start=06:00",
        "clock.unit=minutes",
    )
    front = solved(*line, "algorithm=nsga2", "stop.iterations=20", "output=all")["front"]
    solved(*line, "algorithm=evaluate", "start=all#3", "output=one")
    page, alone = (show({"report.html": Path(name, "report.html").read_bytes()}) for name in ("all", "one"))

    def plan(page):
        page.click("#zoom-in")
        cells = [each.strip() for each in page.locator("#order td").all_text_contents()]
        return cells, page.eval_on_selector_all(
            "#bars path", "bars => bars.map(bar => bar.getAttribute('d'))"
        )

    first = plan(page)
    assert page.locator("#front .point").count() == len(front)
    page.locator("#front [data-point='2']").click(force=True)
    makespan, flowtime = front[2]["values"]
    assert f"makespan {makespan:,} minutes, flowtime {flowtime:,} minutes" in page.text_content(
        "#point-caption"
    )
    assert plan(page) == plan(alone) != first and page.is_hidden("#machines")
    page.click("#previous-point", click_count=2)
    assert plan(page) == first and page.is_visible("#machines")


def test_a_plant_has_a_row_for_each_machine_and_tells_of_pauses(show, render, shop):
    clock = {"start": "06:00", "unit": "hours"}
    line = read_line(shop, clock, parallel="[2,1,1]", shifts="06:00-14:00")
    page = show(render(shop, line, clock=tuple(clock.values())))
    assert page.locator("#machines td.name").count() == 4
    for _ in ("as drawn", "as redrawn"):
        page.mouse.move(*centre(bar(page, "A", 1)))
        assert "A on Drill\n09:00 to 07:00 +1d\nTakes 6 hours\nPauses for 16 hours" in page.inner_text(
            "#tooltip"
        )
        assert page.locator("#bars path[stroke='#dfe3e8']").count()
        page.fill("#find", "A")
