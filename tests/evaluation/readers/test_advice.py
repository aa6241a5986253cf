"""Each error that names a setting, with the values that following its advice gives."""

import pytest

from flowshop.evaluation import InputError

pytestmark = pytest.mark.filterwarnings("ignore::flowshop.evaluation.InputWarning")

PLAIN = "Job,Cut,Weld\nA,3,6\nB,5,1\n"
OPERATIONS = "Job,Machine,Time\nA,Cut,3\nA,Weld,6\nB,Cut,5\nB,Weld,1\n"
TIMES = [[3, 6], [5, 1]]
CLOCK = {"start": "2026-12-21 06:00", "unit": "minutes"}


def with_column(heading, first, second):
    return f"Job,Cut,Weld,{heading}\nA,3,6,{first}\nB,5,1,{second}\n"


def columns(**keys):
    return {"columns": keys}


# The file, the settings that it is refused with, the advice, the settings that follow it, and the due dates.
CASES = {
    "rows": (PLAIN, {"rows": "orders"}, "rows=jobs", {"rows": "jobs"}, None),
    "unknown key": (PLAIN, columns(jobs="Job"), "job", columns(job="Job"), None),
    "unknown spelling": (
        with_column("Due", "21/12/26", "22/12/26"),
        {"clock": CLOCK, **columns(dates="european")},
        "dmy",
        columns(dates="dmy"),
        [1080, 2520],
    ),
    "unknown column": (with_column("By", 9, 7), columns(due="Due"), "'By'", columns(due="By"), [9, 7]),
    "repeated heading": (
        "Job,Cut,Weld,Due,Due\nA,3,6,9,8\nB,5,1,7,6\n",
        columns(due="Due"),
        "give its number",
        columns(due=5),
        [8, 6],
    ),
    "two roles": (
        with_column("By", 9, 7),
        columns(due="By", ignore=["By"]),
        "one role",
        columns(due="By"),
        [9, 7],
    ),
    "unknown row": (PLAIN + "C,9,9\n", columns(ignore_rows=["D"]), "number", columns(ignore_rows=[4]), None),
    "missing machine": (
        OPERATIONS,
        columns(machines=["Cut"]),
        "'Cut', 'Weld'",
        columns(machines=["Cut", "Weld"]),
        None,
    ),
    "operations with unknown headings": (
        "Job,Where,Span,Note\nA,Cut,3,x\nA,Weld,6,x\nB,Cut,5,x\nB,Weld,1,x\n",
        {},
        "columns.machine and columns.time",
        columns(machine="Where", time="Span"),
        None,
    ),
    "failed column": (with_column("Paint", "#REF!", "#REF!"), {}, "[Paint]", columns(ignore=["Paint"]), None),
    "failed heading": (with_column("#REF!", 4, 2), {}, "columns.ignore", columns(ignore=["#REF!"]), None),
    "failed status": (
        with_column("Status", "Done", "#N/A"),
        {},
        "[Status]",
        columns(ignore=["Status"]),
        None,
    ),
    "failed flag": (with_column("Done", "x", "#DIV/0!"), {}, "[Done]", columns(ignore=["Done"]), None),
    "failed step": (
        "Job,Step,Machine,Time\nA,1,Cut,3\nA,#N/A,Weld,6\nB,1,Cut,5\nB,2,Weld,1\n",
        {},
        "[Step]",
        columns(ignore=["Step"]),
        None,
    ),
    "failed quantity": (
        "Job,Qty,Cut (min/pc),Weld (min/pc)\nA,#N/A,3,6\nB,1,5,1\n",
        {},
        "#N/A",
        columns(ignore=["Qty"]),
        None,
    ),
    "a second visit": (OPERATIONS + "B,Cut,9\n", {}, "columns.ignore_rows", columns(ignore_rows=[6]), None),
    "two quantities": (
        "Job,Qty,Qty open,Cut (min/pc),Weld (min/pc)\nA,9,2,1.5,3\nB,9,1,5,1\n",
        {},
        "columns.quantity=Qty open",
        columns(quantity="Qty open"),
        None,
    ),
    "a bare number beside h:mm": (
        "Job,Cut,Weld,Due\nA,0:03,0:06,9\nB,0:05,0:01,7\n",
        {},
        "clock.unit",
        {"clock": {"unit": "hours"}},
        [540, 420],
    ),
    "times of day": (
        with_column("Due", "2:30 PM", "7:00 AM"),
        {"clock": {"unit": "minutes"}, **columns(due="Due")},
        "clock.start=06:00",
        {"clock": {"start": "06:00", "unit": "minutes"}},
        [510, 60],
    ),
    "dates with no start": (
        with_column("Due", "2026-12-21", "2026-12-22"),
        columns(due="Due"),
        'clock.start="2026-12-21 06:00" clock.unit=minutes',
        {"clock": CLOCK},
        [1080, 2520],
    ),
    "weeks with no start": (
        with_column("Due (weeks)", 1, 2),
        {"clock": {"unit": "days"}, **columns(due="Due (weeks)")},
        "columns.dates=elapsed",
        columns(dates="elapsed"),
        [7, 14],
    ),
    "a start with a zone": (
        with_column("Due", "2026-12-21T07:00Z", "2026-12-21T09:00Z"),
        {"clock": CLOCK | {"start": "2026-12-21 06:00+01:00"}},
        "columns.dates=UTC+01:00",
        {"clock": CLOCK, **columns(dates="UTC+01:00")},
        [120, 240],
    ),
    "pairs of machine and time": (
        "Job,Machine 1,Time 1,Machine 2,Time 2\nA,1,3,2,6\nB,1,5,2,1\n",
        {},
        "columns.machines",
        columns(machines=["Time 1", "Time 2"]),
        None,
    ),
    "a phase over two operations": (
        "Job,Phase,Op,Machine,Time\nA,1,10,Cut,3\nA,2,20,Weld,6\nB,1,10,Cut,5\nB,1,20,Weld,1\n",
        {},
        "columns.ignore=[Phase]",
        columns(ignore=["Phase"]),
        None,
    ),
}


@pytest.mark.slow_except("rows", "failed status")
@pytest.mark.parametrize("kind", CASES)
def test_the_advice_gives_the_right_values(read, kind):
    text, refused, advice, advised, due = CASES[kind]
    with pytest.raises(InputError) as raised:
        read(text, **refused)
    assert advice in str(raised.value)
    instance = read(text, **refused | advised)
    assert instance.times.tolist() == TIMES
    assert (instance.due if due is None else instance.due.tolist()) == due


def test_a_first_line_that_is_no_size_is_a_job(read):
    text = "3 2\n5 1\n4 4\n"
    with pytest.raises(InputError, match="rows=jobs"):
        read(text)
    assert read(text, rows="jobs").times.tolist() == [[3, 2], [5, 1], [4, 4]]
