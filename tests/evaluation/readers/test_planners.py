"""Files as planners keep them give the right numbers, or a question whose answer does."""

import contextlib
import csv
import datetime
import io
import random
import re
import shlex
import zipfile
from pathlib import Path

import pytest

from flowshop.evaluation import InputError, load_instance
from flowshop.evaluation.model.rules import Changeovers
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.schedule import Schedule
from flowshop.pipelines.configuration.config import compose
from flowshop.pipelines.running.shop import read_instance, read_rules

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.evaluation.InputWarning")

TIMES = [[12, 84, 24], [72, 30, 18], [36, 24, 48], [30, 42, 12], [18, 36, 54]]
JOBS = ["K-1", "K-2", "K-3", "K-4", "K-5"]
KEY = r"(?:columns|line|clock)\.\w+"
START = {"start": "2026-12-21 20:00"}


def table(header, cells, *, jobs=JOBS, above="", below=""):
    """`cells` gives a job's cells from its number and its three times."""
    rows = [",".join(map(str, [job, *cells(at, *TIMES[at])])) for at, job in enumerate(jobs)]
    return above + "\n".join([header, *rows]) + "\n" + below


def beside(heading, values, machines="Cut,Weld,Paint"):
    return table(f"Order,{heading},{machines}", lambda at, *times: [values[at], *times])


def after(heading, values, machines="Cut,Weld,Paint"):
    return table(f"Order,{machines},{heading}", lambda at, *times: [*times, values[at]])


def operations(header, cells, jobs=JOBS):
    rows = [
        ",".join(map(str, [job, machine, *cells(at, time)]))
        for at, job in enumerate(jobs)
        for machine, time in zip(("Cut", "Weld", "Paint"), TIMES[at], strict=True)
    ]
    return "\n".join([header, *rows]) + "\n"


def with_rows(rows, jobs=JOBS):
    """The plain table, with further rows before the jobs at those places."""
    lines = plain(jobs=jobs).splitlines()
    for place in sorted(rows, reverse=True):
        lines.insert(place + 1, rows[place])
    return "\n".join(lines) + "\n"


def plain(header="Order,Cut,Weld,Paint", **more):
    return table(header, lambda _, *times: times, **more)


def hours(header="Order,Cut,Weld,Paint", **more):
    return table(header, lambda _, *times: [x / 60 for x in times], **more)


def pieces(header, **more):
    return table(header, lambda at, *times: [QUANTITIES[at], *(x / QUANTITIES[at] for x in times)], **more)


def split(header, **more):
    return table(header, lambda _, *times: [x for time in times for x in (5, time - 5)], **more)


QUANTITIES, SOME = [6, 1, 12, 3, 20], [80, 35, 60, 95, 20]
IN_MINUTES = "Cut (min),Weld (min),Paint (min)"
NAMES = ["Door", "Frame", "Shelf", "Hinge", "Panel"]
ITEMS = ["71,Door", "71,Frame", "72,Door", "73,Shelf", "73,Door"]
RIGHT = {
    "kg": beside("Mass (kg)", SOME),
    "kg unbracketed": after("Net kg", SOME),
    "paint by the litre": after("Paint (l)", SOME, IN_MINUTES),
    "cells in kg": after("Load", [f"{x} kg" for x in SOME]),
    "cells in euros": beside("Value", [f"€{x}" for x in SOME]),
    "price": after("Unit price", SOME),
    "paint cost": after("Paint cost", SOME),
    "dollars": after("Value ($)", SOME),
    "area": beside("Area (m2)", SOME),
    "metres": after("Cable (m)", SOME, IN_MINUTES),
    "unknown unit": after("Torque (ozf)", SOME, IN_MINUTES),
    "drawing": beside("Drawing", [4711, 4802, 5310, 4100, 6001]),
    "drawing number": beside("Zeichnungs-Nr.", SOME),
    "codes": beside("Ident", [471100, 480231, 531077, 410002, 600118]),
    "urgency": beside("Urgency", [1, 2, 3, 1, 2]),
    "priority class": beside("Priority class", [1, 2, 3, 1, 2]),
    "quantity": beside("Order qty", QUANTITIES),
    "pipe length": beside("Pipe length", SOME),
    "a process named like a measure": plain(
        "Order,Cut to length (min),Weight check (min),Price labelling (min)"
    ),
    "a machine without the unit": plain("Order,Cut (min),Weld (min),Paint"),
    "second coat": plain("Order,First coat,Second coat,Line L"),
    "title in hours": hours(above="Week 52: all times in hours\n"),
    "title with a unit": hours(above="Processing times (h)\n\n"),
    "unit as a setting": hours(above="Unit:,hours\n"),
    "German title": hours(above="Zeiten in Stunden\n"),
    "a week in hours": hours(above="Week 52 (hours),,,\n"),
    "footnote": hours(below="\nAll times in hours\n"),
    "comment": hours(above="# times in hours\n"),
    "title by machine": table(
        "Order,Cut,Weld,Paint", lambda _, a, b, c: [a, b, c / 60], above="Times in minutes; paint in hours\n"
    ),
    "opening hours": plain(above="Opening hours 6 to 14\nShift length in hours\n"),
    "headings in words": table(
        "Order,Cut in minutes,Hours welding,Paint [sec]", lambda _, a, b, c: [a, b / 60, c * 60]
    ),
    "unit of each row": table(
        "Order,Cut,Weld,Paint,Unit", lambda at, *x: [*x, "min"] if at % 2 else [*(y / 60 for y in x), "H"]
    ),
    "unit of each machine": table(
        "Order,Cut,Unit,Weld,Unit,Paint,Unit", lambda _, a, b, c: [a, "min", b / 60, "h", c * 60, "s"]
    ),
    "unit of each operation": operations(
        "Auftrag,Arbeitsplatz,Dauer,Einheit", lambda at, x: [x, "Min"] if at % 2 else [x / 60, "Std"]
    ),
    "one unit in a column": operations("Order,Machine,Time,UoM", lambda _, x: [x / 60, "hrs"]),
    "unit of the quantity": table(
        "Order,Qty,Unit,Cut,Weld,Paint", lambda at, *x: [3, ["pcs", "m", "kg"][at % 3], *x]
    ),
    "units of machines as rows": (
        "Machine,Unit,J1,J2,J3,J4,J5\nCut,min,12,72,36,30,18\n"
        "Weld,h,1.4,0.5,0.4,0.7,0.6\nPaint,min,24,18,48,12,54\n"
    ),
    "per piece": pieces("Order,Quantity,Cut min/pc,Weld (min per piece),Paint [min/unit]"),
    "each": pieces("Order,Pcs,Cut (min each),Weld (min each),Paint (min each)"),
    "je Stück": pieces("Auftrag,Menge,Sägen (min/Stk),Schweißen (min/Stk),Lackieren (min je Stück)"),
    "per piece in the title": pieces("Order,Qty,Cut,Weld,Paint", above="Times in minutes per piece\n"),
    "per piece above": pieces(",,Cut,Weld,Paint", above="Order,Qty,Minutes per piece,,\n"),
    "per hundred": table(
        "Order,Qty,Cut (min/100 pcs),Weld (min/100),Paint (min/100 pcs)",
        lambda _, *x: [200, *(y / 2 for y in x)],
    ),
    "per piece and per batch": table(
        "Order,Qty,Cut (min/pc),Weld (min/batch),Paint (min)", lambda _, a, b, c: ["2 pcs", a / 2, b, c]
    ),
    "operations per piece": operations(
        "Order,Machine,Qty,Setup (min),Run (min/pc)", lambda _, x: [2, 4, x / 2 - 2]
    ),
    "set-up and run": split("Order,Set-up Cut,Run Cut,Set-up Weld,Run Weld,Set-up Paint,Run Paint"),
    "set-up beside the machine": split(
        "Order,Cut setup (min),Cut (min),Weld setup (min),Weld (min),Paint setup (min),Paint (min)"
    ),
    "set-up in brackets": split("Order,Cut (setup),Cut (run),Weld (setup),Weld (run),M3 (setup),M3 (run)"),
    "set-up of one": table(
        "Order,cut,weld_setup_time,weld_run_time,paint", lambda _, a, b, c: [a, 4, b - 4, c]
    ),
    "rüsten": split(
        "Auftrag,Sägen Rüstzeit,Sägen Laufzeit,Bohren Rüstzeit,Bohren Laufzeit,M3 Rüstzeit,M3 Laufzeit"
    ),
    "set-up under the machine": split(",Setup,Run,Setup,Run,Setup,Run", above="Order,Cut,,Weld,,Paint,\n"),
    "machine under the set-up": table(
        ",Cut,Weld,Paint,Cut,Weld,Paint",
        lambda _, *x: [6, 6, 6, *((y - 6) / 60 for y in x)],
        above="Order,Setup (min),,,Run (h),,\n",
    ),
    "set-up of operations": operations("Order,Work center,Setup time,Run time", lambda _, x: [5, x - 5]),
    "hours above": hours(",Cut,Weld,Paint", above="Order,Processing time (h),,\n"),
    "sizes above": table(
        ",W,H,Cut,Weld,Paint", lambda at, *x: [SOME[at], 40, *x], above="Order,Size (mm),,Minutes,,\n"
    ),
    "units below": table(
        "Order,Net,Cut,Weld,Paint\n,kg,min,h,min", lambda at, a, b, c: [SOME[at], a, b / 60, c]
    ),
    "order lines": plain("Order,Item,Cut,Weld,Paint", jobs=ITEMS),
    "order written once": plain(
        "Order,Item,Cut,Weld,Paint", jobs=["71,Door", ",Frame", "72,Door", "73,Shelf", ",Door"]
    ),
    "numbered lines": plain("Order,Line,Cut,Weld,Paint", jobs=["71,10", "71,20", "72,10", "73,10", "73,20"]),
    "positions": plain(
        "Auftrag,Pos.,Artikel,Cut,Weld,Paint", jobs=["71,1,A", "71,2,A", "72,1,B", "73,1,A", "73,2,B"]
    ),
    "lines of operations": operations("Order,Item,Machine,Time", lambda _, x: [x], ITEMS),
    "subtotals": with_rows({2: "Mon,84,114,42", 4: "Tue,66,66,60", 5: "Wed,18,36,54\nWeek 52,168,216,156"}),
    "blank subtotals": with_rows({2: ",84,114,42", 5: ",84,102,114"}),
    "subtotals above": with_rows({0: "Acme,84,114,42", 2: "Bolt,84,102,114", 5: "Grand Total,168,216,156"}),
    "subtotals among names": with_rows({2: "Monday,84,114,42", 5: "Tuesday,84,102,114"}, NAMES),
    "subtotals among numbers": with_rows(
        {2: "2026-12-21,84,114,42", 5: "2026-12-22,84,102,114"}, range(501, 506)
    ),
    "labelled subtotals": with_rows(
        {2: "Red total,84,114,42", 5: "Blue total,84,102,114\nAverage,33.6,43.2,31.2"}
    ),
    "subtotals of orders": with_rows(
        {2: "71,,84,114,42", 3: "72,,36,24,48", 5: "73,,48,78,66"}, ITEMS
    ).replace("Order", "Order,Item"),
    "mean and peak": with_rows({5: "Typical,34,43,31\nPeak,72,84,54\nLeast,12,24,12"}),
    "mean among names": with_rows({5: "Ø,33.6,43.2,31.2"}, NAMES),
    "subtotals with labels last": re.sub(r"(?m)^([^,\n]*),(.*)", r"\2,\1", with_rows({2: "Mon,84,114,42"})),
    "maximum on top": with_rows({0: "Max,72,84,54"}),
    "subtotals of operations": operations("Order,Machine,Time", lambda _, x: [x]).replace(
        "K-2,Cut", "K-1,,120\nK-2,Cut"
    ),
}


def in_minutes(instance):
    return (instance.times * {"hours": 60, "seconds": 1 / 60}.get(instance.unit, 1)).round(6).tolist()


@pytest.mark.slow_except(
    "kg",
    "price",
    "codes",
    "title in hours",
    "unit of each row",
    "per piece",
    "set-up and run",
    "hours above",
    "order lines",
    "subtotals",
    "mean and peak",
    "subtotals of operations",
)
@pytest.mark.parametrize("kind", RIGHT)
def test_the_times_are_read_right(read, kind):
    assert in_minutes(read(RIGHT[kind])) == TIMES


def offers(error):
    """The overrides that a message offers, as a shell would split them."""
    found = re.findall(rf"""'{KEY}=[^']+'|"{KEY}=[^"]+"|{KEY}=(?:"[^"]+"|\S+)""", str(error))
    return [shlex.split(each.rstrip(".,"))[0] for each in found]


def shop(*overrides):
    config = compose(overrides)
    return (instance := read_instance(config)), read_rules(config, instance)


ASKED = {
    "no unit": beside("Gloss", SOME, IN_MINUTES),
    "no unit between": table(
        "Order,Cut (min),Gloss,Weld (min),Paint (min)", lambda at, a, *x: [a, SOME[at], *x]
    ),
    "far larger": after("Ref2", [4711, 4802, 5310, 4100, 6001]),
    "apart": table("Order,Gloss,Due,Cut,Weld,Paint", lambda at, *x: [SOME[at], 500, *x]),
    "batch": after("Batch", SOME),
    "a speed": after("Pack (pcs/h)", SOME),
    "cycle times": pieces("Order,Qty,Cut cycle time,Weld cycle time,Paint cycle time"),
    "two quantities": table(
        "Order,Qty open,Qty,Cut (min/pc),Weld (min/pc),Paint (min/pc)",
        lambda _, *x: [2, 9, *(y / 2 for y in x)],
    ),
    "a stale subtotal": with_rows({2: "Monday,84,114,42", 5: "Tuesday,80,100,110"}),
    "a row after the total": with_rows({5: "Total,168,216,156\nShare,31,40,29"}),
    "a peak among names": with_rows({5: "Worst,72,84,54"}, NAMES),
    "two units": plain(above="Times in minutes\nDurations in hours\n"),
}


@pytest.mark.slow_except("no unit", "a stale subtotal")
@pytest.mark.parametrize("kind", ASKED)
def test_the_first_setting_of_a_question_answers_it(write, kind):
    file = f"instance={write(ASKED[kind])}"
    with pytest.raises(InputError) as raised:
        shop(file)
    assert in_minutes(shop(file, offers(raised.value)[0])[0]) == TIMES


def test_subtotals_that_are_named_like_jobs_are_asked_about(read):
    with pytest.raises(InputError, match=r"'W-51' is the sum.*columns\.ignore_rows=\[W-51\]"):
        read(with_rows({2: "W-51,84,114,42", 5: "W-52,84,102,114"}))


def test_settings_undo_what_was_assumed(read):
    assert read(pieces("Order,Qty,Cut,Weld,Paint"), columns={"quantity": "Qty"}).times.tolist() == TIMES
    assert read(RIGHT["per piece"], columns={"ignore": ["Quantity"]}).times[0].tolist() == [2, 14, 4]
    assert read(RIGHT["subtotals among names"], columns={"keep_rows": ["Monday", 8]}).jobs == 7
    assert read(plain(), columns={"ignore_rows": ["K-2", "line 4"]}).job_names == ("K-1", "K-4", "K-5")
    assert read(RIGHT["positions"], columns={"job": ["Pos.", "Auftrag"]}).job_names[1] == "2/71"
    assert read(RIGHT["set-up and run"], columns={"machines": ["Paint", "Cut"]}).times[0].tolist() == [24, 12]
    both = {"time": ["Setup time", "Run time"]}
    assert read(RIGHT["set-up of operations"], columns=both).times.tolist() == TIMES
    assert read(RIGHT["title in hours"], clock={"unit": "days"}).unit == "days"


def test_names_and_what_is_carried(read):
    assert read(RIGHT["order written once"]).job_names[:3] == ("71/Door", "71/Frame", "72/Door")
    for kind in ("set-up and run", "set-up under the machine", "machine under the set-up", "hours above"):
        assert read(RIGHT[kind]).machine_names == ("Cut", "Weld", "Paint")
    assert read(RIGHT["per piece"]).details == {"Quantity": ["6", "1", "12", "3", "20"]}
    carried = read(
        operations("Order,Machine,Time,Customer,Operator", lambda at, x: [x, NAMES[at], f"No {x}"])
    )
    assert carried.details == {"Customer": NAMES}


def test_a_line_has_the_due_date_of_its_order(read):
    instance = read("Order,Item,Due,Cut,Weld\n7,Door,50,3,6\n,Frame,,5,1\n8,Door,70,2,4\n")
    assert instance.due.tolist() == [50, 50, 70]


@pytest.mark.slow_except("price", "set-up and run", "subtotals")
@pytest.mark.parametrize("kind", RIGHT)
def test_every_row_and_column_is_accounted_for(read, kind):
    instance, rows = read(RIGHT[kind]), [row for row in csv.reader(io.StringIO(RIGHT[kind])) if any(row)]
    if "a job" in instance.report.headline:
        assert len(instance.report.columns) == max(map(len, rows))
        assert len(rows) - instance.jobs - len(instance.report.left_out) in (1, 2)  # the header


@pytest.mark.slow
def test_clean_files_are_neither_asked_about_nor_cut(read):
    generator = random.Random(0)
    words = [a + b for a in ("Big ", "Old ", "") for b in (*NAMES, "Pump", "Valve")]
    machines = ["Saw", "Zinc", "Autoclave", "Big oven", "Line B", "Kitting", "Okuma", "Pack"]
    for _ in range(300):
        jobs, top, step = generator.randint(3, 20), *generator.choice([(9, 1), (18, 5), (99, 1)])
        names = generator.choice([generator.sample(words, jobs), [f"J{x}" for x in range(jobs)]])
        times = [[step * generator.randint(1, top) for _ in range(3)] for _ in range(jobs)]
        rows = [
            ["Job", *generator.sample(machines, 3)],
            *([x, *y] for x, y in zip(names, times, strict=True)),
        ]
        assert read("\n".join(",".join(map(str, row)) for row in rows)).times.tolist() == times


END_OF_DAYS = [240, 1680, 240, 21840, 3120]  # 21, 22 and 21 December, 5 January and 23 December
DAYS = {
    "46377 46378 46377 46392 46379": END_OF_DAYS,
    "46377.875 46378.25 46377 46392 46379": [60, 600, *END_OF_DAYS[2:]],
    "46377 2026-12-22 21.12.2026 46392 23-Dec": END_OF_DAYS,
    "20261221 20261222 20261221 20270105 20261223": END_OF_DAYS,
    "21122026 22122026 21122026 05012027 23122026": END_OF_DAYS,
    "261221 261222 261221 270105 261223": END_OF_DAYS,
    "21.12 22.12 21.12 05.01 23.12": END_OF_DAYS,
    "21.12. 22.12. 21.12. 5.1. 23.12.": END_OF_DAYS,
    "21/12 22/12 21/12 5/1 23/12": END_OF_DAYS,
    "12/21 12/22 12/21 1/5 12/23": END_OF_DAYS,
    "Dec_21 Dec-22 21st_December 5-Jan Wed_23_Dec": END_OF_DAYS,
    "21._Dez 22_déc. 21-dic-26 5._Januar_2027 23DEC2026": END_OF_DAYS,
    "12/21/26_9_PM 12/22/26_12:00_AM 12/22/26_12:00pm 12/22/26_6:00_a.m. 12/21/26_11:30:00_PM": [
        60,
        240,
        960,
        600,
        210,
    ],
    "9:00_PM 12_AM 6:30_AM 9_PM 7:00_PM": [60, 240, 630, 60, -60],
    "100 200 300 400 500": [100, 200, 300, 400, 500],
    "150.5 200.25 12.5 400 500": [150.5, 200.25, 12.5, 400, 500],
}


@pytest.mark.slow_except("46377 46378*", "21.12 22*", "Dec_21*", "100 *")
@pytest.mark.parametrize("cells", DAYS)
def test_due_dates(read, cells):
    text = beside("Due", [cell.replace("_", " ") for cell in cells.split()], IN_MINUTES)
    assert read(text, clock=START).due.tolist() == DAYS[cells]


@pytest.mark.slow_except("cells0*")
@pytest.mark.parametrize(
    ("cells", "unit", "due"),
    [
        (["01/02/2027"] * 5, "min", 60_720),
        (["21:30"] * 5, "min", 90),
        (["22.12"] * 5, "h", 28),
    ],
)
def test_dates_with_two_readings_are_asked_about(write, cells, unit, due):
    text = hours(f"Order,Cut ({unit}),Weld ({unit}),Paint ({unit})")
    lines = [f"{line},{cell}" for line, cell in zip(text.splitlines(), ["Due", *cells], strict=True)]
    settings = f"instance={write(chr(10).join(lines))}", "clock.start=2026-12-21 20:00"
    with pytest.raises(InputError) as raised:
        shop(*settings)
    assert shop(*settings, offers(raised.value)[0])[0].due[0] == due


def test_numbers_stay_numbers_on_request(read):
    text = beside("Due", [46377, 46378, 46377, 46392, 46379], IN_MINUTES)
    assert read(text, clock=START, columns={"dates": "elapsed"}).due[0] == 46377
    assert read(text).due is None


@pytest.mark.slow_except("Oven 1,Oven 2-")
@pytest.mark.parametrize("blank", ["", "0", "-"])
@pytest.mark.parametrize("names", ["Oven 1,Oven 2", "Old press (min),New press (min)", "Laser,Plasma"])
def test_machines_of_which_each_job_uses_one(write, names, blank):
    rows = [f"J{job},{5 + job},{f'{blank},9' if job % 3 else f'8,{blank}'}" for job in range(8)]
    file = f"instance={write(chr(10).join([f'Job,Mix,{names}', *rows]))}"
    with pytest.raises(InputError, match=r"line\.skip") as raised:
        shop(file)
    side_by_side, skipping, in_turn = offers(raised.value)
    assert [len(stage.machines) for stage in shop(file, side_by_side)[1].layout.stages] == [1, 2]
    assert shop(file, skipping)[1].overtaking and not shop(file, in_turn)[1].overtaking


FAMILIES = beside("Family", ["Red", "Blue", "RED", "blue", "Red"], IN_MINUTES)
MATRIX = "From/To,red,BLUE\nred,0,{0}\nBLUE,{0},0\n"


@pytest.mark.slow_except("Acme*", "From,To*")
@pytest.mark.parametrize(
    ("text", "times"),
    [
        (MATRIX.format(30), [30]),
        ("Acme plant, changeover matrix\n" + MATRIX.format(30), [30]),
        ("Changeovers on weld\n" + MATRIX.format(30), [0, 30, 0]),
        ("Painting changeovers (h)\n" + MATRIX.format(0.5), [0, 0, 30]),
        ("Cut and Paint\n" + MATRIX.format(30), [30, 0, 30]),
        (MATRIX.format(1800).replace("From/To", "Paint (sec)"), [0, 0, 30]),
        (MATRIX.format(0.5) + "\nAll times in hours\n", [30]),
        (f"Cut in hours\n{MATRIX.format(0.5)}\nWeld in minutes\n{MATRIX.format(20)}", [30, 20, 0]),
        ("Paint changeovers in hours\nFrom,To,Time\nred,blue,0.5\nblue,red,0.5\n", [0, 0, 30]),
        ("From,To,Time,Unit\nred,blue,0.5,h\nblue,red,30,min\n", [30]),
    ],
)
def test_changeovers(write, text, times):
    rule = shop(f"instance={write(FAMILIES)}", f"line.setups={write(text, 'c.csv')}")[1].get(Changeovers)
    assert rule.groups.tolist() == [0, 1, 0, 1, 0]
    assert rule.times[:, 0, 1].tolist() == times


@pytest.mark.slow_except("Wled")
@pytest.mark.parametrize("title", ["Wled", "Changeovers, Oven", "Machine: Okuma", "All except Cut"])
def test_a_title_that_may_mean_one_machine_is_asked_about(write, title):
    file, changeovers = f"instance={write(FAMILIES)}", write(f"{title}\n{MATRIX.format(30)}", "c.csv")
    with pytest.raises(InputError) as raised:
        shop(file, f"line.setups={changeovers}")
    one, every = (
        shop(file, each)[1].get(Changeovers).times[:, 0, 1].tolist() for each in offers(raised.value)
    )
    assert sorted(one) == [0, 0, 30] and every == [30]


def test_changeovers_in_hours_beside_bare_times_are_asked_about(write):
    file = f"instance={write(FAMILIES.replace(' (min)', ''))}"
    changeovers = f"line.setups={write('In hours' + chr(10) + MATRIX.format(0.5), 'c.csv')}"
    with pytest.raises(InputError) as raised:
        shop(file, changeovers)
    assert shop(file, changeovers, offers(raised.value)[0])[1].get(Changeovers).times.max() == 30


def test_merged_cells(write):
    day = datetime.datetime(2026, 12, 21)
    rows = [
        ["Plan for week 52"],
        ["Order", "Item", "Due", "Cut", None, "Hours", None, "Net"],
        [None, None, None, "Setup (min)", "Run (min)", "Weld", "Paint", "kg"],
        [71, "Door", day, 2, 10, 1.4, 0.4, 80],
        [None, "Frame", None, 2, 70, 0.5, 0.3, 20],
        [72, "Door", None, 6, 30, 0.4, 0.8, 35],
    ]

    def merge(book):
        for cells in ("A1:H1", "A2:A3", "B2:B3", "C2:C3", "D2:E2", "F2:G2", "A4:A5", "C4:C6"):
            book.active.merge_cells(cells)

    instance = load_instance(write({"Plan": rows}, change=merge), clock=START)
    assert instance.times.tolist() == TIMES[:3] and instance.due.tolist() == [240] * 3
    assert instance.job_names == ("71/Door", "71/Frame", "72/Door")
    assert instance.machine_names == ("Cut", "Weld", "Paint")


def ods(*rows):
    spaces = " ".join(
        f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text")
    )

    def cell(value):
        if isinstance(value, int):
            return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
        text = f'<table:table-cell office:value-type="string"><text:p>{value}</text:p></table:table-cell>'
        return value if value.startswith("<") else text

    body = "".join(
        x if isinstance(x, str) else f"<table:table-row>{''.join(map(cell, x))}</table:table-row>"
        for x in rows
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Plan">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return data.getvalue()


def test_ods(read):
    due = '<table:table-cell office:value-type="date" office:date-value="2026-12-22"'
    due += ' table:number-rows-spanned="2"/>'
    time = '<table:table-cell office:value-type="time" office:time-value="PT01H30M00S"/>'
    header = ["Order", "Due", "Cut (min)", "Weld (min)"]
    instance = read(ods(header, [7, due, 3, time], [8, "<table:covered-table-cell/>", 5, 1]), clock=START)
    assert (instance.job_names, instance.due.tolist()) == (("7", "8"), [1680, 1680])
    assert instance.times.tolist() == [[3, 90], [5, 1]]
    with pytest.raises(InputError, match=r"row 2, column D.*no saved value"):
        read(ods(header, [7, 9, 3, '<table:table-cell table:formula="of:=2*3"/>'], [8, 9, 5, 1]))


@pytest.mark.slow
def test_an_ods_that_claims_a_billion_cells_is_refused(read):
    cell = (
        '<table:table-cell table:number-columns-repeated="16000" office:value-type="float" office:value="1"/>'
    )
    with pytest.raises(InputError, match="past the limits"):
        read(ods(f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'))


def test_an_xls_reads_like_the_xlsx_that_it_was_saved_from():
    root = Path(__file__).parents[3]
    old, new = (
        load_instance(root / name) for name in ("tests/fixtures/metalworks.xls", "examples/metalworks.xlsx")
    )
    assert (old.times.tolist(), old.job_names, old.details) == (
        new.times.tolist(),
        new.job_names,
        new.details,
    )


def test_the_planners_files(shared_data):
    with contextlib.chdir(shared_data / "planners"):
        for case in csv.DictReader(Path("expected.csv").read_text().splitlines()):
            overrides = [f"instance={case['instance']}", *filter(None, case["overrides"].split("|"))]
            try:
                instance, line = shop(*overrides)
            except InputError as error:
                assert case["may_ask"] == "yes" and offers(error), case
                continue
            problem = make_problem(
                instance, "tardiness" if "tardiness" in case["overrides"] else "makespan", line
            )
            assert str(Schedule(problem, range(instance.jobs)).value(problem.goal)) == case["value"], case
