import pytest

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.reports.axis import time_marks
from flowshop.pipelines.reports.calendar import Calendar


@pytest.mark.parametrize(
    ("start", "unit", "times", "labels"),
    [
        ("2026-12-31 23:00", "minutes", [0, 90], ["2026-12-31 23:00", "2027-01-01 00:30"]),
        ("2026-12-21T06:00:30", "seconds", [15], ["2026-12-21 06:00:45"]),
        ("2028-02-28", "days", [1.5], ["2028-02-29 12:00"]),
        ("6:00", "hours", [8.35, 42, -7], ["14:21", "00:00 +2d", "23:00 -1d"]),
        ("06:00", "minutes", [0, 0.5], ["06:00:00", "06:00:30"]),
    ],
)
def test_clock_times(start, unit, times, labels):
    assert Calendar(start, unit).labels(times) == labels


@pytest.mark.parametrize("start", ["", "noon", "25:00", "2026-02-30", "21.12.2026", "06:00+01:00", 360])
def test_a_bad_start_names_the_key_and_an_example(start):
    with pytest.raises(InputError, match=r"clock\.start.*2026-12-21 06:00"):
        Calendar(start, "minutes")


def test_a_start_needs_a_unit():
    with pytest.raises(InputError, match=r"clock\.unit="):
        Calendar("06:00")


def test_a_mistyped_unit_gets_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'minutes'"):
        Calendar(unit="minute")


def test_the_axis_marks_round_clock_times_and_each_new_day():
    marks = time_marks(240, 1, Calendar("2026-12-21 22:10", "minutes"))
    assert marks[0] == (20, "22:30", "2026-12-21")
    assert [(text, day) for _, text, day in marks[1:] if day] == [("00:00", "2026-12-22")]


def test_the_axis_of_a_long_plan_marks_days():
    marks = time_marks(9, 1, Calendar("2026-12-21 06:00", "days"))
    assert [text for _, text, _ in marks[:2]] == ["2026-12-22", "2026-12-23"]
