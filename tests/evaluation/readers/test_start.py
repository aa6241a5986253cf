import openpyxl
import pytest

from flowshop.evaluation import InputError, InputWarning, Instance
from flowshop.evaluation.readers.start import match_order, read_saved

SHOP = Instance([[1]] * 3, job_names="ABC")


@pytest.mark.parametrize(
    "content",
    [
        "C\nA\nB\n",
        "# yesterday\nC, A, B\n",
        "[C,A,B]",
        "C -> A -> B",
        "Sequence\nC\nA\nB\n",
        "No,Part\n1,C\n2,A\n3,B\n",
        "Job,Position\nA,2\nB,3\nC,1\n",
        "Job;Start\nA;2026-12-21 08:30\nB;2026-12-22 06:00\nC;2026-12-21 06:00\n",
        "job,machine,start,end\nA,Cut,0,0\nA,Weld,2,3\nB,Cut,0,4\nB,Weld,4,5\nC,Cut,0,0\nC,Weld,0,2\n",
        '{"value": 20, "sequence": ["C", "A", "B"]}',
        {"Schedule": [["position", "job"], [2, "A"], [1, "C"], [3, "B"]], "Other": [["job"], ["A"]]},
        {"List": [["C"], ["A"], ["B"]]},
    ],
)
def test_saved_orders(write, content):
    assert read_saved(write(content)).labels == ["C", "A", "B"]


def test_the_guard_against_formulas_is_dropped(write):
    text = "position,job,machine,start,end\n1,'=1+2,M1,0,3\n2,'tis,M1,3,5\n3,#7,M1,5,6\n4,007,M1,6,7\n"
    assert read_saved(write(text)).labels == ["=1+2", "'tis", "#7", "007"]


def test_an_output_folder_stands_for_its_result(write, tmp_path):
    with pytest.raises(InputError, match=r"none of result\.json"):
        read_saved(tmp_path)
    write('{"sequence": ["B"]}', "result.json")
    assert read_saved(tmp_path).labels == ["B"]


def test_orders_were_added_and_removed():
    with pytest.warns(InputWarning) as warned:
        assert match_order(["C", "gone", "a"], SHOP) == [2, 0]
    assert [str(warning.message).split(": ")[-1] for warning in warned] == ["'gone'.", "'B'."]


def test_the_exact_name_wins():
    with pytest.warns(InputWarning, match="dropped: 'a'"):
        assert match_order(["a", "C", "A", "B"], SHOP) == [2, 0, 1]


@pytest.mark.parametrize(("labels", "message"), [("ABA", "'A' more than once"), ("XY", "names no job")])
def test_an_order_that_cannot_fit_is_refused(labels, message):
    with pytest.raises(InputError, match=message):
        match_order(list(labels), SHOP)


def test_a_workbook_that_left_a_name_unescaped_is_still_a_start():
    book = openpyxl.Workbook()
    for label in ("job", "B", "PANEL_x1200_800"):
        book.active.append([label])
    book.save("schedule.xlsx")
    instance = Instance([[1], [2]], job_names=["PANEL_x1200_800", "B"])
    assert match_order(read_saved("schedule.xlsx").labels, instance) == [1, 0]
