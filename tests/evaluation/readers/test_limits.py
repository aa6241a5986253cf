import subprocess
import sys
import tracemalloc
import zipfile

import pytest
from fuzz import target

from flowshop.evaluation import InputError, load_instance
from flowshop.evaluation.model.limits import MAX_JOBS, MAX_MACHINES
from flowshop.evaluation.readers.files import access


def test_the_most_jobs_and_the_most_machines_are_read(read):
    assert read("M1,M2\n" + "3,6\n" * MAX_JOBS).jobs == MAX_JOBS
    assert (
        read(f"jobs machines\n2 {MAX_MACHINES}\n" + f"{'3 ' * MAX_MACHINES}\n" * 2).machines == MAX_MACHINES
    )
    with pytest.raises(InputError, match="20,001 jobs by 2 machines is past the limits"):
        read("M1,M2\n" + "3,6\n" * (MAX_JOBS + 1))


@pytest.mark.slow_except("60000*")
@pytest.mark.parametrize(
    ("head", "row", "message"),
    [
        ("Job,M1,M2\n", "J{},3,6\n", "line 22000: by here the table is past the limits"),
        ("Job,Machine,Time\n", "J{},Cut,6\n", "line 22000: by here the table is past the limits"),
        ("60000 3\n", "3 6 2\n", "line 1: 60,000 jobs by 3 machines is past the limits"),
    ],
)
def test_too_many_jobs_are_refused_before_the_end(read, head, row, message):
    with pytest.raises(InputError, match=message):
        read(head + "".join(map(row.format, range(60_000))))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("1000000000 1000000000\n1 2 3\n", "past the limits"),
        ("20000 200\n" + "1 " * 200, "cut short"),
        ('{"jobs": 1000000000, "times": [[1]]}', "promises 1,000,000,000 jobs"),
        ("1," * 30_000, "21,000 cells in a row"),
        ("[" + "[]," * 300_000, "limits for JSON"),
    ],
    ids=range(5),
)
def test_a_promise_takes_no_memory(write, content, message):
    path = write(content)
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            load_instance(path)
        assert tracemalloc.get_traced_memory()[1] < 10 * 2**20
    finally:
        tracemalloc.stop()


def test_a_file_past_the_limit(tmp_path):
    with (tmp_path / "plan.csv").open("wb") as file:
        file.truncate(access.MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 64 MB"):
        load_instance(tmp_path / "plan.csv")


def test_a_workbook_that_unpacks_past_the_limit(read, monkeypatch):
    monkeypatch.setattr("flowshop.evaluation.readers.files.archive.MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(InputError, match="unpacks to 2 MB"):
        read(target.workbook(b" " * 2**21))


def test_a_workbook_with_xml_entities(write):
    path = write(target.workbook(target.SHEET.encode()))
    assert load_instance(path).times.tolist() == [[3.5]]
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("xl/sharedStrings.xml", '<!DOCTYPE a [<!ENTITY b "c">]><a/>')
    with pytest.raises(InputError, match="XML entities"):
        load_instance(path)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Cut\nA,__import__('pathlib').Path('ran').touch()\n",
        "cpathlib\nPath.touch\n(cpathlib\nPath\n(Vran\ntRtR.",  # a pickle
        "!!python/object/apply:builtins.open [ran, w]\n",
        '{"_target_": "builtins.open", "file": "ran", "mode": "w"}',
    ],
)
@pytest.mark.filterwarnings("ignore::flowshop.evaluation.InputWarning")
def test_a_file_runs_no_code(read, text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("plan.csv", "plan.pkl", "plan.yaml", "plan.py", "plan.json"):
        with pytest.raises(InputError):
            read(text, name)
    assert not (tmp_path / "ran").exists()


def test_reading_text_imports_no_heavy_library(write):
    code = "import sys, flowshop.evaluation as x; x.load_instance(sys.argv[1]); print(*sys.modules)"
    command = [sys.executable, "-c", code, write("Job,Cut\nA,3\n")]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandas", "openpyxl", "numba", "charset_normalizer", "scipy"}.intersection(loaded)


@pytest.mark.slow
def test_a_built_in_instance_imports_no_reader_of_tables():
    program = """
import sys
from flowshop.evaluation import load_instance
from flowshop.evaluation.readers import read_line
read_line(load_instance("ta001"))
print(*sys.modules)
"""
    modules = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "flowshop.evaluation.readers.sources" in modules
    assert not [name for name in modules if name.endswith(("readers.tables", "side_tables.schemas"))]
