"""A spreadsheet's error is refused wherever it could change the plan, and nowhere else."""

import pytest

from flowshop.evaluation import InputError
from flowshop.evaluation.readers import read_line

ORDERS = "Job,Family,Cut,Weld\nA,X,3,6\nB,Y,5,1\nC,X,2,4\n"


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("Cut,Weld\n3,6\n#NV,1\n2,4", "line 3, column 1"),
        ("Job;Cut;Weld\nA;3;6\nB;5;#¡VALOR!\nC;2;4", "line 3, column 3"),
        ("Job,Cut,Weld\nA,3,6\n#N/A,5,1\nC,2,4", "line 3, column 1"),
        ("Job,Cut,Weld\nA,3,6\n#REF!,#REF!,#REF!\nC,2,4", "line 3, column"),
        ("Job,Family,Cut,Weld\nA,X,3,6\nB,#N/D,5,1\nC,Y,2,4", "line 3, column 2"),
        ("Job,Hobbing,Cut,Weld\nA,Err:502,3,6\nB,Err:502,5,1", "line 2, column 2"),
        ("Job,Cut,#BEZUG!\nA,3,6\nB,5,1\nC,2,4", "column 3"),
        ("Job,Machine,Time\nA,Cut,3\nB,#N/A,5", "line 3, column 2"),
        ("4 3\n3 6 2\n#N/A 1 4\n2 4 6\n6 3 1", "line 3, column 1"),
    ],
)
@pytest.mark.filterwarnings("ignore")
def test_an_error_in_the_orders_is_refused_with_its_place(read, text, place):
    with pytest.raises(InputError, match=f"{place}.*a spreadsheet's error"):
        read(text)


def test_a_column_of_errors_can_be_ignored_as_advised(read):
    text = "Job,Hobbing,Cut,Weld\nA,#REF!,3,6\nB,#REF!,5,1"
    with pytest.raises(InputError, match=r"columns.ignore=\[Hobbing\]"):
        read(text)
    assert read(text, columns={"ignore": ["Hobbing"]}).times.tolist() == [[3, 6], [5, 1]]


@pytest.mark.parametrize(
    "text",
    [
        "Job,Cut,Weld,Notes\nA,3,6,#N/A\nB,5,1,#N/A",
        "Job,Cut,Weld\nA,3,6\nB,5,1\nAverage,#DIV/0!,#DIV/0!",
        "#Hurry!\nJob,Cut,Weld\nA,3,6\nB,5,1",
    ],
)
def test_an_error_that_cannot_change_the_plan_is_passed_over(read, text):
    assert read(text).times.tolist() == [[3, 6], [5, 1]]


@pytest.mark.parametrize(
    ("key", "text", "place"),
    [
        ("setups", "From/To,X,Y\nX,0,#N/A\nY,4,0", "line 2, column 3"),
        ("setups", "From,To,Time\nX,Y,3\n#NV,X,4", "line 3, column 1"),
        ("max_wait", "Job,Max wait\nA,1\nB,#DIV/0!\nC,2", "line 3, column 2"),
        ("machines", "Machine,Stage\nCut,#REF!\nWeld,#REF!", "line 2, column 2"),
    ],
)
def test_an_error_in_a_side_table_is_refused_with_its_place(read, write, key, text, place):
    with pytest.raises(InputError, match=f"{place}.*a spreadsheet's error"):
        read_line(read(ORDERS), **{key: write(text, "side.csv")})


def test_an_error_in_one_of_several_sheets_is_refused(read, write):
    pairs = [["From", "To", "Time"], ["X", "Y", 3], ["Y", "X", 4]]
    path = write({"Cut": pairs, "Weld": [*pairs[:2], ["#REF!", "X", 4]]})
    with pytest.raises(InputError, match=r"#Weld, row 3, column A.*a spreadsheet's error"):
        read_line(read(ORDERS), setups=path)
