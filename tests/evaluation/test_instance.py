import numpy as np
import pandas as pd
import pytest

from flowshop.evaluation import InputError, Instance


def test_a_dataframe_keeps_its_labels():
    named = Instance(pd.DataFrame({"Cut": [3, 5], "Weld": [6.5, 1]}, index=["A", "B"]))
    assert (named.job_names, named.machine_names) == (("A", "B"), ("Cut", "Weld"))
    counted = Instance(pd.DataFrame([[3, 6]]))
    assert (counted.job_names, counted.machine_names) == (("1",), ("M1", "M2"))


def test_numbers_are_copied_exactly():
    given = np.array([[0.1, 2]], np.float32)
    instance = Instance(given)
    given[0, 0] = 7
    assert instance.times.tolist() == [[0.1, 2]]
    assert not instance.times.flags.writeable


@pytest.mark.parametrize(
    ("times", "data", "message"),
    [
        ([[1, 2], [3]], {}, "rows of equal length"),
        ([[1, "x"]], {}, "must be numbers"),
        ([[1, 2], [3, -4]], {}, "row 2, column 2: found -4"),
        ([[1, float("nan")]], {}, "a finite number"),
        ([1, 2], {}, "jobs by machines"),
        ([[]], {}, "needs a job and a machine"),
        ([[1], [2]], {"job_names": "AA"}, "'A' is used 2 times"),
        ([[1], [2]], {"due": [1]}, "give one a job"),
        ([[1], [2]], {"weights": [1, -1]}, "0 or more"),
    ],
)
def test_bad_data_is_refused(times, data, message):
    with pytest.raises(InputError, match=message):
        Instance(times, **data)
