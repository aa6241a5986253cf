import pytest

from flowshop.evaluation import InputError, InputWarning

HEADER = "Job,Machine,Time\n"
ROWS = "A,Weld,3\nA,Cut,6\nB,Weld,5\nB,Cut,1\n"


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        "Auftrag;Arbeitsplatz;Dauer\n" + ROWS.replace(",", ";"),
        "Machine,Job,Minutes\nWeld,A,3\nWeld,B,5\nCut,A,6\nCut,B,1\n",
        "Order,Op,Work center,Run time\nA,20,Cut,6\nA,10,Weld,3\nB,10,Weld,5\nB,20,Cut,1\n",
        HEADER + "A,Weld,3\n,Cut,6\nB,Weld,5\n,Cut,1\nTotal,,15\n",
        HEADER + ROWS.replace("B,Cut", "B,CUT."),
    ],
)
def test_one_row_an_operation(read, text):
    instance = read(text)
    assert (instance.times.tolist(), instance.machine_names) == ([[3, 6], [5, 1]], ("Weld", "Cut"))


def test_columns_name_the_roles_and_the_route(read):
    columns = {"job": "Xa", "machine": "Xb", "time": "Xc", "machines": ["Cut", "Weld"]}
    assert read("Xa,Xb,Xc\n" + ROWS, columns=columns).times.tolist() == [[6, 3], [1, 5]]


def test_job_data_stands_once_or_on_every_row(read):
    text = "Job,Machine,Time,Due\nA,Weld,3,9\nA,Cut,6,\nB,Weld,5,7\nB,Cut,1,7\n"
    assert read(text).due.tolist() == [9, 7]
    with pytest.raises(InputError, match=r"line 5, column 4.*Give a job one value"):
        read(text.replace("1,7", "1,8"))


def test_a_missing_operation_counts_as_zero(read):
    with pytest.warns(InputWarning, match="'C' on 'Weld'"):
        assert read(HEADER + ROWS + "C,Cut,2\n").times[2].tolist() == [0, 2]


def test_numbered_machines_out_of_order_are_warned_of(read):
    with pytest.warns(InputWarning, match="'M2', 'M1'"):
        read(HEADER + ROWS.replace("Weld", "M2").replace("Cut", "M1"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + ROWS + "A,Cut,2\n", "line 6.*already visits 'Cut' in line 3"),
        (HEADER + ROWS + "C,Cut,2\nC,Weld,2\n", "same order.*columns.machines"),
        (HEADER + "A,M1,1\nA,M10,2\nA,M2,3\n", "sorted text"),
        ("Job,Machine,Start,End\nA,Cut,0,3\nA,Weld,3,9\nB,Cut,3,8\nB,Weld,9,10\n", "columns.time"),
    ],
)
def test_what_is_no_flow_shop_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_steps_with_letters_may_be_a_choice(read):
    rows = "A,10,Saw,3\nA,20a,Lathe,4\nA,20b,Mill,5\nB,10,Saw,2\nB,20a,Lathe,6\nB,20b,Mill,3\n"
    with pytest.warns(InputWarning, match=r"line.alternatives=\{Stage 1:\[Lathe,Mill\]\}"):
        assert read(f"Job,Step,Machine,Time\n{rows}").times.tolist() == [[3, 4, 5], [2, 6, 3]]
