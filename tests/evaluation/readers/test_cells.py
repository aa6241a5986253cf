import pytest

from flowshop.evaluation import InputError, InputWarning

CLOCK = {"start": "2026-12-21 06:00", "unit": "hours"}


@pytest.mark.parametrize(
    ("cells", "times", "unit"),
    [
        ("8.35;0", [8.35, 0], None),
        ("8,35;1.200,5", [8.35, 1200.5], None),
        ("1 200;1'500.5", [1200, 1500.5], None),
        ("1.200;2,5", [1200, 2.5], None),
        ("1e3;\uff13\uff0e\uff15", [1000, 3.5], None),
        ("4000000000000000001;1", [4000000000000000001, 1], None),
        ("1:30;26:05", [90, 1565], "minutes"),
        ("0:01:30;1:00", [90, 3600], "seconds"),
        ("1h30;45 min", [90, 45], "minutes"),
        ("PT26H;P1DT2H30M", [1560, 1590], "minutes"),
    ],
)
def test_numbers_in_any_spelling(read, cells, times, unit):
    instance = read(f"Job;Cut;Weld\nA;{cells}\n")
    assert (instance.times.tolist(), instance.unit) == ([times], unit)


@pytest.mark.parametrize(
    ("text", "times", "unit"),
    [
        ("Job,Cut (h),Weld (min)\nA,1.5,45\n", [90, 45], "minutes"),
        ("Job,Cut (mm:ss),Weld (mm:ss)\nA,1:30,0:45\n", [90, 45], "seconds"),
        ("Job,Cut,Weld\n,h,min\nA,2,45\n", [120, 45], "minutes"),
    ],
)
def test_headings_give_units(read, text, times, unit):
    instance = read(text)
    assert (instance.times.tolist(), instance.unit) == ([times], unit)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("1.200;900", "may mean 1200 or 1.200"),
        ("1:30;45", "line 3, column 2.*no unit"),
        ("2026-01-05;4", "a calendar date"),
        ("1e30;4", r"below 2\^62"),
    ],
)
def test_a_doubtful_number_is_refused(read, cells, message):
    with pytest.raises(InputError, match=message):
        read(f"Job;Cut;Weld\nA;{cells}\nB;1;1\n")


@pytest.mark.parametrize(("cell", "value"), [('"1,200"', 1200), ("1.200", 1.2)])
def test_a_mark_that_the_separator_settles_is_warned_of(read, cell, value):
    with pytest.warns(InputWarning, match="line 2, column 2"):
        assert read(f"Job,Cut,Weld\nA,{cell},900\n").times[0, 0] == value


@pytest.mark.parametrize("day", ["2026-12-22", "22.12.2026", "12/22/2026", "22 Dec 2026"])
def test_a_job_is_released_as_its_day_starts_and_due_as_it_ends(read, day):
    instance = read(f"Job,Cut,Release,Due\nA,3,{day},{day}\n", clock=CLOCK)
    assert (instance.release.tolist(), instance.due.tolist()) == ([18], [42])


def test_the_clocks_unit_serves_where_the_file_names_none(read):
    assert read("jobs machines\n2 1\n3\n5\n", clock={"unit": "days"}).unit == "days"
    instance = read("Job,Cut,Due\nA,1:30,8\n", clock={"unit": "hours"})
    assert (instance.unit, instance.due.tolist()) == ("minutes", [480])


def test_a_date_that_reads_two_ways_is_refused(read):
    with pytest.raises(InputError, match="the day or the month may come first"):
        read("Job,Cut,Due\nA,3,01/02/2027\n", clock=CLOCK)


@pytest.mark.parametrize("code", ["20261222", "46378"])
def test_a_date_as_a_number_is_warned_of(read, code):
    with pytest.warns(InputWarning, match="was left out: it holds calendar dates"):
        read(f"Job,Cut,Due\nA,3,{code}\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_unicode(read, encoding):
    assert read("Job,Cut\nŁoże 工件,3\n".encode(encoding)).job_names == ("Łoże 工件",)


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("Gehäuse", "Stößel")),
        ("cp1250", ("Łożysko", "Śruba")),
        ("cp1251", ("Корпус насоса", "Крышка")),
        ("cp932", ("ポンプ本体", "カバー")),
    ],
)
def test_a_code_page_is_guessed_and_named(read, encoding, names):
    with pytest.warns(InputWarning, match=encoding):
        assert read("Job,Cut\n{},3\n{},5\n".format(*names).encode(encoding)).job_names == names


def test_one_stray_byte_does_not_spoil_the_other_names(read):
    with pytest.warns(InputWarning, match="line 3"):
        assert read("Job,Cut\nStößel,3\n".encode() + b"B\xe4r,5\n").job_names == ("Stößel", "Bär")


@pytest.mark.parametrize(
    ("data", "message"),
    [(b"\xd0\xcf\x11\xe0", "damaged workbook"), (b"%PDF-1.7", "PDF"), (b"3 6\n5\x001\n", "line 2.*not text")],
)
def test_other_formats_are_named(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)
