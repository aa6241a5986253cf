from pathlib import Path

import pytest


@pytest.fixture
def abcd():
    """The overrides for the four jobs of docs/rules.md. changes.csv has their changeovers."""
    Path("abcd.csv").write_text(
        "job,M1,M2,M3,due,family\nA,3,6,2,-5,X\nB,5,1,4,15,Y\nC,2,4,6,20,X\nD,6,3,1,18,Y\n"
    )
    Path("changes.csv").write_text("From,X,Y\nX,0,3\nY,3,0\n")
    return "instance=abcd.csv"
