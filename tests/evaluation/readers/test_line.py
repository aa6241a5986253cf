from math import inf

import pytest

from flowshop.evaluation import InputError, InputWarning, Instance
from flowshop.evaluation.model.rules import Changeovers, Waiting
from flowshop.evaluation.readers import read_line

SHOP = Instance([[3, 6, 2]] * 4, job_names="ABCD", machine_names=["Cut", "Weld", "Paint"], families="XYXY")
TABLE = ",X,Y\nX,0,3\nY,4,0\n"
EACH = [[[0, 1], [2, 0]], [[0, 3], [4, 0]], [[0, 5], [6, 0]]]
BY_MACHINE = dict(zip(["Paint", "Weld", "Cut"], [(5, 6), (3, 4), (1, 2)], strict=True)).items()
LIMITS = [[1, 2], [3, 4], [5, 6], [7, 8]]


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        f"Changeovers\n\nFrom/To{TABLE}Total,4,3\n",
        "From\\To;Y;X\nX;3;-\nY;;4\n",
        ",to X,to Y,Notes\nfrom x,0,3,checked\nfrom y,4,0,\n",
        ",X,Y,Z\nX,0,3,9\nY,4,0,9\nZ,9,9,0\n",
        "From,To,Time\nX,Y,3\nY,X,4\n",
        "Von;Nach;Rüstzeit\nX;Y;3\nY;X;4\n",
        '{"X": {"X": 0, "Y": 3}, "Y": {"X": 4, "Y": 0}}',
        {"S": [[None, None, "To"], [None, None, "X", "Y"], ["From", "X", 0, 3], [None, "Y", 4, 0]]},
    ],
)
def test_family_changeovers_for_all_machines(write, content):
    setups = read_line(SHOP, setups=write(content)).get(Changeovers)
    assert (setups.groups.tolist(), setups.times.tolist()) == ([0, 1, 0, 1], [[[0, 3], [4, 0]]])


@pytest.mark.parametrize(
    "content",
    [
        "".join(f"Changeovers on {name}\n,X,Y\nX,0,{x}\nY,{y},0\n\n" for name, (x, y) in BY_MACHINE),
        "".join(f"{name},X,Y\nX,0,{x}\nY,{y},0\n" for name, (x, y) in BY_MACHINE),
        "Machine,From,X,Y\n" + "".join(f"{name},X,0,{x}\n{name},Y,{y},0\n" for name, (x, y) in BY_MACHINE),
        "Machine,From,To,Time\n"
        + "".join(f"{name},X,Y,{x}\n{name},Y,X,{y}\n" for name, (x, y) in BY_MACHINE),
        "From,To,Weld time,Cut time,Paint time\nX,Y,3,1,5\nY,X,4,2,6\n",
        {name: [[None, "X", "Y"], ["X", 0, x], ["Y", y, 0]] for name, (x, y) in BY_MACHINE},
    ],
)
def test_changeovers_for_each_machine(write, content):
    assert read_line(SHOP, setups=write(content)).get(Changeovers).times.tolist() == EACH


def test_job_changeovers_follow_the_labels(write):
    pair = Instance([[3], [5]], job_names=["P", "A"])
    setups = read_line(pair, setups=write("From,A,P\nA,999,1\nP,2,999\n")).get(Changeovers)
    assert (setups.groups.tolist(), setups.times.tolist()) == ([0, 1], [[[0, 2], [1, 0]]])


def test_a_sheet_of_the_instances_own_workbook(write):
    path = write({"Jobs": [["Job", "Cut"], ["A", 3]], "Rules": [[None, "X", "Y"], ["X", 0, 3], ["Y", 4, 0]]})
    assert read_line(SHOP, setups=f"{path}#Rules").get(Changeovers).times.tolist() == [[[0, 3], [4, 0]]]


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Cut\n" + TABLE, "no table for 'Weld', 'Paint'"),
        (TABLE.replace("4", ""), "blank changeover time counts as 0: line 3, column 2"),
        ("From,To,Time\nX,Y,3\n", "'Y' to 'X'"),
        ("0 1 2 3\n" * 4, "no labels"),
    ],
)
def test_a_gap_in_the_changeovers_is_warned_of(write, text, warning):
    with pytest.warns(InputWarning, match=warning):
        read_line(SHOP, setups=write(text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("3", "-3"), "line 2, column 3.*0 or more"),
        (TABLE.replace("Y,4", "YY,4"), "line 3: 'YY'"),
        (TABLE.replace("X,0", "Start,5,5\nX,0"), "line 2.*'Start'"),
        (TABLE.replace("Y", "Z"), "no row for 'Y'"),
        ("To\\From" + TABLE, "a row must be the job or family before"),
        ("Machine,From,To,Time\nSaw,X,Y,3\n", "no machine 'Saw'"),
        (",X,Y\nX,0:00,0:30\nY,0:45,0:00\n", "clock.unit"),
        ("a,b\n1,2\n", "no from-to table"),
    ],
)
def test_bad_changeovers_are_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_line(SHOP, setups=write(text))


@pytest.mark.parametrize(
    ("text", "limits"),
    [
        ("1,2\n3,4\n5,6\n7,8\n", LIMITS),
        ("4 2\n1 2\n3 4\n5 6\n7 8\n", LIMITS),
        ("Job,Weld,Cut\nD,8,7\nA,2,1\nB,4,3\nC,6,5\n", LIMITS),
        ("Job,Weld,Paint\nA,1,2\nB,3,4\nC,5,6\nD,7,8\n", LIMITS),
        (",A,B,C,D\nCut,1,3,5,7\nWeld,2,4,6,8\n", LIMITS),
        ("Job,Cut-Weld,Weld-Paint\nA,1,\nB,inf,4\nC,0,0\nD,7,8.5\n", [[1, inf], [inf, 4], [0, 0], [7, 8.5]]),
        (
            "Job,After,Max wait\nA,Cut,1\nB,Weld,4\nC,Cut,5\nD,Cut,7\n",
            [[1, inf], [inf, 4], [5, inf], [7, inf]],
        ),
        ("Job,Due,Max wait\nA,9,1\nB,9,2\nC,9,3\nD,9,4\n", [[1, 1], [2, 2], [3, 3], [4, 4]]),
        ("Stage,Max wait\nWeld,2\nCut,1\n", [[1, 2]] * 4),
        ("From,To,Max wait\nCut,Weld,1\nWeld,Paint,2\n", [[1, 2]] * 4),
        ("1,2\n", [[1, 2]] * 4),
    ],
)
def test_waiting_limits(write, text, limits):
    assert read_line(SHOP, max_wait=write(text)).get(Waiting).times.tolist() == limits


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2\n3,4\n5,6\n", "needs 4 by 2"),
        ("1,2\n3,-4\n5,6\n7,8\n", "line 2, column 2"),
        ("Job,Min wait,Max wait\nA,1,2\n", "no longest wait"),
        ("Job,Wait after Wled\nA,1\nB,2\n", "do not each name a machine"),
        ("Job,Cut,Weld,Paint\nA,1,2,3\n", "'Paint' is not one wait"),
        ("Job,Limit\nA,1\nA,2\n", "'A' twice"),
    ],
)
def test_bad_waiting_limits_are_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_line(SHOP, max_wait=write(text))


def test_a_waiting_limit_as_a_setting():
    assert read_line(SHOP, max_wait=0).get(Waiting).times.tolist() == [[0, 0]] * 4
    assert read_line(SHOP, max_wait="inf").get(Waiting) is None
    drawn = [read_line(SHOP, max_wait=f"random:{seed}").get(Waiting).times.tolist() for seed in (0, 0, 1)]
    assert drawn[0] == drawn[1] != drawn[2]


@pytest.mark.parametrize(
    "settings",
    [
        {"max_wait": -1},
        {"max_wait": True},
        {"max_wait": "random:x"},
        {"setups": "none.csv"},
        {"blocking": "no"},
    ],
)
def test_a_bad_setting_is_named(settings):
    with pytest.raises(InputError, match=f"line.{next(iter(settings))}"):
        read_line(SHOP, **settings)
