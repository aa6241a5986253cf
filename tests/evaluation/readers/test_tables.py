import pytest

from flowshop.evaluation import InputError, InputWarning

TIMES = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]
HEADER = "Job,Cut,Weld,Paint\n"
ROWS = "A,3,6,2\nB,5,1,4\nC,2,4,6\nD,6,3,1\n"
TABLE = HEADER + ROWS
TURNED = "Cut,3,5,2,6\nWeld,6,1,4,3\nPaint,2,4,6,1\n"
BARE = "3,6,2\n5,1,4\n2,4,6\n6,3,1\n"


def with_column(heading, cells=(10, 20, 30, 15)):
    lines = zip(TABLE.splitlines(), [heading, *cells], strict=True)
    return "".join(line.replace(",", f",{cell},", 1) + "\n" for line, cell in lines)


def with_jobs(heading, names):
    lines = zip(TABLE.splitlines(), [heading, *names], strict=True)
    return "".join(f"{name};{line.partition(',')[2].replace(',', ';')}\n" for line, name in lines)


SAME_TABLE = {
    "plain": TABLE,
    "semicolons": TABLE.replace(",", ";"),
    "tabs": TABLE.replace(",", "\t"),
    "spaces": TABLE.replace(",", "   "),
    "full-width commas": TABLE.replace(",", "\uff0c"),
    "declared separator": "sep=|\n" + TABLE.replace(",", "|"),
    "windows line ends": TABLE.replace("\n", "\r\n"),
    "old mac line ends": TABLE.replace("\n", "\r"),
    "trailing separators": TABLE.replace("\n", ",,\n") + ",,,,,\n",
    "quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in TABLE.splitlines()),
    "markdown": "".join(f"| {x.replace(',', ' | ')} |\n" for x in f"{HEADER}---,--:,--:,--:\n{ROWS}".split()),
    "titles and footnote": f"Plan for week 51\nPlant: Lyon,,,\n\n{TABLE}\nPrepared by planning, 21.12.2026\n",
    "settings above": f"Week,51\nLine,2\n\n{TABLE}",
    "comments": "# exported\n" + TABLE.replace("C,", "# rush orders\nC,"),
    "empty rows": TABLE.replace("\n", "\n\n"),
    "total row": TABLE + "Total,16,14,13\n",
    "total row in Finnish": TABLE + "Yhteensä,16,14,13\n",
    "subtotals": HEADER + "A,3,6,2\nB,5,1,4\nSubtotal,8,7,6\nC,2,4,6\nD,6,3,1\nSubtotal,8,7,7\n",
    "total without a label": TABLE + ",16,14,13\n",
    "total column": with_column("Total", (11, 10, 12, 10)),
    "row numbers": "".join(f"{n or 'No.'},{x}\n" for n, x in enumerate(TABLE.splitlines())),
    "remarks": with_column("Notes", ("rush", "", "", "7")),
    "page break": HEADER + "A,3,6,2\nB,5,1,4\n" + HEADER + "C,2,4,6\nD,6,3,1\n",
    "row of units": HEADER + ",-,-,-\n" + ROWS,
    "machines as rows": "Machine,A,B,C,D\n" + TURNED,
    "empty corner": TABLE.removeprefix("Job"),
}


@pytest.mark.parametrize("text", SAME_TABLE.values(), ids=SAME_TABLE)
def test_one_table_however_it_is_kept(read, text):
    instance = read(text)
    assert instance.times.tolist() == TIMES
    assert (instance.job_names, instance.machine_names) == (tuple("ABCD"), ("Cut", "Weld", "Paint"))


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (BARE, "rows=jobs to confirm"),
        ("3 5 2 6\n6 1 4 3\n2 4 6 1\n", "rows=machines to confirm"),
        (HEADER + "Capacity,480,480,480\n" + ROWS, "line 2.*'Capacity' was left out"),
        (TABLE + "Utilisation,40%,35%,32%\n", "'Utilisation' was left out"),
        (TABLE + "All jobs,16,14,13\n", "'All jobs' is the sum of the others"),
        (TABLE + "Total,1,1,1\n", "is not the sum"),
        (TABLE.replace("C,", "Tuesday\nC,"), "line 4: 'Tuesday' was left out"),
        (with_column("Batch"), "'Batch' was left out"),
        (with_column("Qty"), "'Qty' was left out"),
        (with_column("Length (mm)"), "'Length .mm.' was left out"),
        (with_column("Weight (kg)"), "was left out"),
        (with_column("Due", ["2026-12-22"] * 4), "clock.start"),
    ],
)
def test_an_assumption_is_warned_of(read, text, warning):
    with pytest.warns(InputWarning, match=warning):
        assert read(text).times.tolist() == TIMES


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            TABLE.replace("5,1,4", "5,-1,4"),
            r"line 3, column 3 \('Weld'\): found '-1', but it must be 0 or more",
        ),
        (TABLE.replace("5,1,4", "5,n/a,4"), "line 3, column 3.*'n/a'"),
        (TABLE.replace("5,1,4", "5,inf,4"), "line 3, column 3.*'inf'"),
        (TABLE.replace("3,6,2", "tbd,tbd,tbd"), "line 2, column 2.*'tbd'"),
        (TABLE.replace("6,3,1", "tbd,tbd,tbd"), "line 5, column 2.*'tbd'"),
        (TABLE.replace("5,1,4", "5,1"), "line 3, column 4: the row has 3 cells"),
        (TABLE.replace("5,1,4", "5,1,4,7"), "line 3, column 5: the row has 5 cells"),
        (TABLE.replace("C,2", "A,2"), "line 4, column 1.*'A' is already used in line 2"),
        (TABLE.replace("C,2", ",2"), "line 4, column 1.*no name"),
        (TABLE.replace("Paint", "Cut"), "heads both column 2 and column 4"),
        (TABLE.replace("B,", '"B,'), "line 3: a quote is never closed"),
        (with_column("Delivery"), "'Delivery' holds numbers, but may not be a machine.*columns.due"),
        (with_column("Setup time"), "'Setup time' holds numbers"),
        (with_jobs("Patient", [101, 107, 112, 95]), "may hold order numbers.*columns.job=Patient"),
        ("Job,M1,M2,Foo\nA,1,2,3\nB,4,5,6\n", "'Foo' holds numbers"),
        ("Job,Machine 1,Time 1,Machine 2,Time 2\nA,1,3,2,6\nB,1,5,2,1\n", "'Machine 1' holds numbers"),
        ("Job,Due,Deadline,Cut\nA,1,2,3\n", "Choose with columns.due"),
        (f"{TABLE}\n{TABLE}", "holds 2 instances: #1, #2"),
        (HEADER, "no table of processing times"),
        (" \n", "is empty"),
    ],
)
def test_a_fault_is_refused_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("field", "headings"),
    [
        ("due", ["Due", "due_date", "Need by", "d_j", "Fällig am", "Prazo de entrega", "Срок сдачи", "納期"]),
        ("release", ["Release", "Ready at", "r", "Freigabezeit", "Data de liberação", "Earliest start date"]),
        ("weights", ["Weight", "w", "Late penalty", "Gewicht", "Vikt"]),
    ],
)
def test_job_data_is_known_by_its_usual_names(read, field, headings):
    for heading in headings:
        instance = read(with_column(heading))
        assert (instance.times.tolist(), getattr(instance, field).tolist()) == (TIMES, [10, 20, 30, 15])
        assert repr(heading) in instance.report.summary


@pytest.mark.parametrize(
    "heading", ["Order #", "N° OF", "Ordernummer", "Tilaus", "P/N", "작업", "Job\\Machine"]
)
def test_order_numbers_are_no_machine(read, heading):
    instance = read(with_jobs(heading, [101, 107, 112, 95]))
    assert (instance.times.tolist(), instance.job_names) == (TIMES, ("101", "107", "112", "95"))


@pytest.mark.parametrize(
    "names",
    [
        ("007", "1.10", "1e3", "1,0"),
        ("#1", "#2", "#3", "#4"),
        ("(1)", "(2)", "[3]", "[4]"),
        ("NA", "=1+2", "<b>", "Total Care"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*sums up nothing")
def test_labels_come_back_as_typed(read, names):
    assert read(with_jobs("Job", names)).job_names == names


@pytest.mark.parametrize(
    "text",
    [
        "Job,1,2,3,4\n" + TURNED.replace("Cut", "Machine A").replace("Weld", "Machine B"),
        "Jobs/Machines,J1,J2,J3,J4\nM1,3,5,2,6\nM2,6,1,4,3\nM3,2,4,6,1\n",
        "M1: 3 5 2 6\nM2: 6 1 4 3\nM3: 2 4 6 1\n",
        "Job        Cut  Weld  Paint\nBig pump  3  6  2\nValve 2  5  1  4\nC  2  4  6\nD  6  3  1\n",
    ],
)
def test_labels_show_which_side_is_the_jobs(read, text):
    assert read(text).times.tolist() == TIMES


def test_rows_settles_the_side(read):
    assert read(BARE, rows="machines").times.T.tolist() == TIMES
    with pytest.raises(InputError, match="rows=jobs or rows=machines"):
        read(BARE, rows="orders")


def test_columns_settle_the_roles(read):
    instance = read(with_column("Delivery"), columns={"due": "delivery", "machines": ["Paint", "3"]})
    assert (instance.machine_names, instance.due.tolist()) == (("Paint", "Cut"), [10, 20, 30, 15])
    assert "Left out: 'Weld'" in instance.report.summary
    with pytest.raises(InputError, match="has no column 'Late'"):
        read(TABLE, columns={"due": "Late"})
    with pytest.raises(InputError, match="Did you mean 'weight'"):
        read(TABLE, columns={"weights": "Cut"})


def test_a_blank_time_counts_as_zero(read):
    with pytest.warns(InputWarning, match=r"counts as 0: line 3, column 3 \('Weld'\)"):
        assert read(TABLE.replace("5,1,4", "5,,4")).times[1].tolist() == [5, 0, 4]


def test_a_table_at_the_side_is_left_out(read):
    with pytest.warns(InputWarning, match="from column 5 on stands apart"):
        instance = read("Job,Cut,Weld,,Crew,Pay\nA,3,6,,early,5\nB,5,1,,late,7\nC,2,4,,,\n")
    assert instance.machine_names == ("Cut", "Weld")


def test_far_larger_numbers_under_an_unknown_heading_are_doubted(read):
    rows = "".join(f"J{job},3,6,2,{40 + job}\n" for job in range(8))
    with pytest.warns(InputWarning, match="columns.due=Xyz"):
        read("Job,Cut,Weld,Paint,Xyz\n" + rows)


@pytest.mark.parametrize("header", ["Part,Fill,Cap,Label", "Job,Load,Press,Unload", "Job,Design,Code,Test"])
def test_a_process_with_the_name_of_a_label_is_a_machine(read, header):
    with pytest.warns(InputWarning, match="was read as a machine"):
        instance = read(f"{header}\n{ROWS}")
    assert (instance.times.tolist(), instance.job_names) == (TIMES, tuple("ABCD"))
