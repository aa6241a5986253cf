import pytest

from flowshop.evaluation import InputError, load_instance
from flowshop.evaluation.readers.sources import expand_instances

TIMES = [[3, 6, 2], [5, 1, 4], [2, 4, 6], [6, 3, 1]]
BY_JOB = "3 6 2\n5 1 4\n2 4 6\n6 3 1\n"
BY_MACHINE = "3 5 2 6\n6 1 4 3\n2 4 6 1\n"
PAIRS = "0 3 1 6 2 2\n0 5 1 1 2 4\n0 2 1 4 2 6\n0 6 1 3 2 1\n"
TAILLARD = (
    "number of jobs, number of machines, initial seed, upper bound and lower bound :\n{} 873654221 20 19\n"
)
LAYOUTS = {
    "taillard": TAILLARD.format("4 3") + "processing times :\n" + BY_MACHINE,
    "vrf": "4 3\n" + PAIRS,
    "or-library": "A preamble.\n+++++\n instance car1\n+++++\n Carlier 4x3 instance\n 4 3\n" + PAIRS,
    "a row a job": "4 3\n" + BY_JOB,
    "a row a machine": "4 3 name\n" + BY_MACHINE,
    "sizes on two lines": "4\n3\n" + BY_JOB,
    "labelled rows": "4 3\nA 3 6 2\nB 5 1 4\nC 2 4 6\nD 6 3 1\n",
    "keys and values": "numberOfJobs=4\nnumberOfMachines=3\nline1=3,5,2,6\nline2=6,1,4,3\nline3=2,4,6,1\n",
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(read, text):
    assert read(text, "plan.txt").times.tolist() == TIMES


def test_a_square_taillard_file_has_machines_as_rows(read):
    assert read(TAILLARD.format("2 2") + "processing times :\n1 2\n3 4\n").times.tolist() == [[1, 3], [2, 4]]


def test_due_dates_and_weights(read):
    assert read("4\n3\n-5 15 20 18\n" + BY_JOB).due.tolist() == [-5, 15, 20, 18]
    instance = read("4 3\n" + PAIRS + "Reldue\n" + "-1 9 -1 2\n" * 4)
    assert (instance.release, instance.due.tolist(), instance.weights.tolist()) == (None, [9] * 4, [2] * 4)


def test_changeovers_follow_the_times(read):
    instance = read("2\n3\n3 6 2\n5 1 4\n0 1\n2 0\n0 3\n4 0\n0 5\n6 0\n")
    assert instance.setups.times.tolist() == [[[0, 1], [2, 0]], [[0, 3], [4, 0]], [[0, 5], [6, 0]]]


def test_several_instances_go_by_name_or_number(write):
    path = write(f"instance one\n4 3\n{PAIRS}instance two\n1 2\n0 7 1 8\n", "all.txt")
    assert load_instance(f"{path}#TWO").times.tolist() == [[7, 8]]
    assert load_instance(f"{path}#1").name == "all.txt#one"
    assert expand_instances(f"{path}#*") == [f"{path}#one", f"{path}#two"]
    with pytest.raises(InputError, match="holds 2 instances: #one, #two"):
        load_instance(path)
    with pytest.raises(InputError, match="has no 'three'; it holds: #one, #two"):
        load_instance(f"{path}#three")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("5 3\n" + BY_JOB, "line 5: the times end after 4 rows.*cut short"),
        ("4 3\n" + BY_JOB[:-3], "line 5, column 3: found 2 numbers"),
        ("4 3\n" + BY_JOB + "1 1 1\n", "line 6: found more rows"),
        ("4 3\n" + BY_JOB.replace("5 1", "5 x"), "line 3, column 2: found 'x'"),
        ("4 3\n" + BY_JOB.replace("5 1", "5 -1"), "line 3, column 2: found '-1'"),
        ("4 3\n" + PAIRS.replace("0 5 1 1", "1 5 0 1"), "line 3, column 1: found machine '1'"),
        ("2\n3\n3 6 2\n5 1 4\n0 1\n2 0\n", "3 matrices of 2 by 2"),
        ("5 3\nA 3 6 2\nB 5 1 4\nC 2 4 6\nD 6 3 1\n", "speaks of 5 jobs"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*which side")
def test_a_broken_file_is_refused_with_its_place(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text, "plan.txt")
