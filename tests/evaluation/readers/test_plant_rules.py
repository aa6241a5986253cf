"""The keys and tables of a plant: what they mean, and what is refused."""

from pathlib import Path

import numpy as np
import pandas
import pytest

from flowshop.evaluation import InputError, InputWarning, Instance, load_instance
from flowshop.evaluation.model.rules import Changeovers, Shifts
from flowshop.evaluation.problem import make_problem
from flowshop.evaluation.readers import read_line
from flowshop.evaluation.schedule import Schedule

TIMES = [[3, 6, 2, 2], [5, 1, None, 4]]
NAMES = ["Säge (h)", "Old oven", "New, big", "Pack"]
CLOCK = {"start": "2026-03-02 06:00", "unit": "hours"}  # a Monday
OVENS = "{Oven:[Old oven,'New, big']}"


def problem(instance=None, clock=CLOCK, **keys):
    instance = instance or Instance(TIMES, machine_names=NAMES, job_names="AB", blanks=True)
    return make_problem(instance, "makespan", read_line(instance, clock, **keys))


def layout(found):
    return {stage.name: [machine.name for machine in stage.machines] for stage in found.layout.stages}


def working(found, machine=0, until=168):
    """The machine's working hours, from the start."""
    shifts = found.line.get(Shifts)
    off = shifts.hours[shifts.calendars[machine]].off(int(until * found.scale), 999) / float(found.scale)
    edges = np.minimum([0, *off.ravel(), until], until).reshape(-1, 2).tolist()
    return [tuple(span) for span in edges if span[0] < span[1]]


def table(text):
    Path("table.csv").write_text(text, encoding="utf-8")
    return "table.csv"


@pytest.mark.parametrize("parallel", ["[2,1,3]", "{säge:2, Pack:3}", [2, 1, 3], {"Säge (h)": 2, "Pack": 3}])
def test_stages_are_given_in_order_or_by_name(parallel):
    assert layout(problem(parallel=parallel, alternatives=OVENS)) == {
        "Säge (h)": ["Säge (h) 1", "Säge (h) 2"],
        "Oven": ["Old oven", "New, big"],
        "Pack": ["Pack 1", "Pack 2", "Pack 3"],
    }


@pytest.mark.parametrize(
    ("text", "until", "spans"),
    [
        ("Mon-Fri 06:00-14:00, 14:30-22:00", 30, [(0, 8), (8.5, 16), (24, 30)]),
        ("mo 6:00 – 14:00 and 14:00-22:00; Saturday 8am to 1:30 pm", 168, [(0, 16), (122, 127.5)]),
        ("Sun-Mon 22:00-07:00", 170, [(0, 1), (16, 25), (160, 169)]),
        ("Mon, Wed 06:00-08:00, Thu", 168, [(0, 2), (48, 50), (66, 90)]),
        (
            "daily 06:00-14:00; off 2026-03-03..2026-03-04, 05.03.2026 07:00-08:00",
            81,
            [(0, 8), (72, 73), (74, 80)],
        ),
        ("off 2026-03-02 20:00 .. 2026-03-04 06:00", 400, [(0, 14), (48, 400)]),
        ("weekdays 06:00-14:00 except 10:00-11:00; 2026-03-02 14:00-15:00", 24, [(0, 4), (5, 9)]),
        ("24/7; Sun off", 170, [(0, 138), (162, 170)]),
        ("06:20-14:20", 24, [(20 / 60, 500 / 60)]),
    ],
)
def test_working_hours(text, until, spans):
    assert working(problem(shifts=text), until=until) == spans


def test_a_table_of_shifts_goes_from_all_to_a_stage_to_a_machine():
    rows = "Machine,Days,From,To,Kind\nAll,Mon-Tue,6:00,14:00,shift\nAll,2026-03-03,,,holiday\n"
    rows += "Pack,Mon,6:00,10:00,\nPack,Wed,6:00,7:00,\nPack 2,2026-03-02,7:00,8:00,downtime\n"
    found = problem(shifts=table(rows), parallel="{Pack:2}")
    hours = [working(found, machine) for machine in (0, 3, 4)]
    assert hours == [[(0, 8)], [(0, 4), (48, 49)], [(0, 1), (2, 4), (48, 49)]]


def test_a_table_of_machines_means_what_the_keys_mean():
    rows = "Machine;Stage;Count;Shifts;Transport (min);May pause;Skip\nall;;;06:00-14:00;;;\nSäge;;2;;30;;x\n"
    rows += "Old oven;Oven;;;;no;\nNew, big;oven.;;;;no;\n"
    keys = {"parallel": "[2,1,1]", "alternatives": OVENS, "shifts": "06:00-14:00", "transport": "[0.5,0]"}
    keys |= {"interruptible": "[Säge,Pack]", "skip": "[Säge]"}
    frame = pandas.read_csv(table(rows), sep=";")
    shops = [
        Instance(TIMES, machine_names=NAMES, equipment=frame),
        *(Instance(TIMES, machine_names=NAMES, blanks=True) for _ in "12"),
    ]
    shops = [shop.replace(unit="hours") for shop in shops]
    found = [problem(shops[0]), problem(shops[1], machines="table.csv"), problem(shops[2], **keys)]
    assert len({each.line_hash for each in found}) == 1
    assert list(Schedule(found[0], [0, 1])) == list(Schedule(found[2], [0, 1]))
    assert problem(shops[0], machines=False).plant is None


def test_machines_that_share_a_column_can_have_their_own_names_and_hours():
    found = problem(machines=table("Stage,Machine,Shifts\nPack,Left,06:00-07:00\nPack,Right,\n"))
    assert layout(found)["Pack"] == ["Left", "Right"] and found.plant.calendars.tolist() == [
        -1,
        -1,
        -1,
        0,
        -1,
    ]


def test_a_changeover_table_may_name_a_stage():
    with pytest.warns(InputWarning, match="no table for 'Säge', 'Pack'"):
        found = problem(alternatives=OVENS, setups=table("Machine,From,To,Time\nOven,A,B,4\nOven,B,A,5\n"))
    assert found.line.get(Changeovers).times[:, 0, 1].tolist() == [0, 4, 4, 0]


def test_each_rule_changes_the_lines_hash():
    lines = [
        {},
        {"parallel": 1},
        {"parallel": 2},
        {"skip": True},
        {"no_idle": True},
        {"interruptible": False},
    ]
    assert len({problem(**keys).line_hash for keys in lines}) == len(lines)


def test_the_public_benchmarks_layout():
    shop = load_instance(table("4\n3\n2\t1\t1\t\n3\t6\t2\n5\t1\t4\n2\t4\t6\n6\t3\t1\n"))
    assert shop.times.shape == (4, 3) and problem(shop).plant.first.tolist() == [0, 2, 3, 4]


def test_a_zero_among_alternatives_is_pointed_out():
    with pytest.warns(InputWarning, match="'1' on 'M1'"):
        problem(Instance([[0, 3]]), alternatives="{X:[M1,M2]}")


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"parallel": "[1,2]"}, "lists 2 values, but needs 4"),
        ({"parallel": 0}, "whole number from 1"),
        ({"parallel": 1.5}, "whole number from 1"),
        ({"parallel": 10**12}, "past the limits"),
        ({"parallel": "{Ofen:2}"}, "no stage or machine 'Ofen'"),
        ({"parallel": "{Pack:2"}, "Cannot read line.parallel"),
        ({"parallel": "[[1],1,1,1]"}, "list within a list"),
        ({"alternatives": "[Pack]"}, "takes each stage's columns"),
        ({"alternatives": "{X:[Pack],Y:[Pack]}"}, "names 'Pack' twice"),
        ({"alternatives": "{Pack:[Old oven,Säge]}"}, "name of a column"),
        ({"transport": -1}, "0 or more"),
        ({"transport": "[1,1,1,1]"}, "needs 3"),
        ({"transport": "{Pack:1}"}, "is the last"),
        ({"transport": "soon"}, "a transport time is a number"),
        ({"skip": "maybe"}, "no stage or machine 'maybe'"),
        ({"shifts": "Mon-Fry 06:00-14:00"}, "'fry' is no day"),
        ({"shifts": "06:00-25:00"}, "no time of day"),
        ({"shifts": "6-14"}, "no day, date or pair of times"),
        ({"shifts": "06:00-14:00; 2026-03-04"}, "a date needs"),
        ({"shifts": "06:00-14:00; off 2026-02-30"}, "is no date"),
        ({"shifts": "06:00-14:00; off 2999-01-01"}, "20 years"),
        ({"shifts": "2026-03-02 06:00-14:00"}, "needs weekly hours"),
        ({"shifts": "Mon; off Mon"}, "no working hours left"),
        ({"shifts": "absent.csv"}, "absent.csv"),
        ({"shifts": "06:00-14:00", "clock": {}}, "Set clock.start"),
        ({"shifts": "Mon 06:00-14:00", "clock": CLOCK | {"start": "06:00"}}, "needs a date"),
        ({"shifts": "06:00-11:00", "interruptible": False}, "'A' takes 6 on 'Old oven'"),
        ({"shifts": "{Säge:06:00-07:00,Old oven:12:00-13:00}", "max_wait": 1}, "'A' finds no way"),
        ({"no_idle": True, "blocking": True}, "cannot be combined with line.blocking"),
        ({"no_idle": True, "max_wait": 3}, "cannot be combined with line.max_wait"),
        ({"no_idle": True, "shifts": "06:00-14:00", "interruptible": False}, "fill every shift"),
    ],
)
def test_a_fault_is_named(keys, words):
    with pytest.raises(InputError, match=words):
        problem(**keys)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Machine,Count\nOfen,2", "line 2, column 1.*'Ofen' is no column"),
        ("Machine,Count\nPack,2\npack,3", "second row"),
        ("Machine,Count\nPack,two", "line 2, column 2"),
        ("Machine,Skip\nPack,perhaps", "true or false"),
        ("Machine,Shifts\nPack,06:00-08:00, 09:00-10:00\nSäge,06:00-08:00", "more cells than the header"),
        ("Machine,Date,From,To\nPack,2026-03-02,6:00,7:00", "work or time off"),
        ("Colour,Count\nRed,2", "has none"),
    ],
)
def test_a_fault_in_a_table_of_machines_is_placed(rows, words):
    with pytest.raises(InputError, match=words):
        problem(machines=table(rows))


def test_a_job_with_no_machine_at_a_stage_is_refused_unless_it_may_skip():
    shop = Instance([[1, None, None]], blanks=True)
    with pytest.raises(InputError, match=r"no machine of 'X'.*line.skip=true"):
        problem(shop, alternatives="{X:[M2,M3]}")
    assert len(Schedule(problem(shop, alternatives="{X:[M2,M3]}", skip=True), [0])) == 1
