import os

import pytest

from flowshop.pipelines.tracking.deadline import timeout_seconds


@pytest.mark.parametrize(("load", "seconds"), [(0, 5), (4, 5), (12, 15), (400, 30)])
def test_a_crowded_computer_gives_the_store_longer(monkeypatch, load, seconds):
    monkeypatch.setattr(os, "getloadavg", lambda: (load, 0, 0), raising=False)
    monkeypatch.setattr(os, "cpu_count", lambda: 4)
    assert timeout_seconds() == seconds
