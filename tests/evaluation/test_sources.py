import pytest

from flowshop.evaluation import InputError, load_instance
from flowshop.evaluation.readers.sources import expand_instances

TABLE = "Job,Cut\nA,3\n"


def test_taillards_instances_come_from_their_seeds():
    assert load_instance("ta001").times[0].tolist() == [54, 79, 16, 66, 58]
    assert load_instance("ta120").times.shape == (500, 20)


def test_random_instances_depend_on_the_seed_alone():
    first, again, other = (load_instance(f"random:50x20:{seed}").times for seed in (0, 0, 1))
    assert (first.shape, first.min(), first.max()) == ((50, 20), 1, 99)
    assert first.tolist() == again.tolist() != other.tolist()


@pytest.mark.parametrize("name", ["Mai, Woche [2].csv", "plan #3.csv", "ta001", "a=b.csv"])
def test_a_path_is_taken_as_typed(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / name).write_text(TABLE)
    assert expand_instances(name) == [name]
    assert load_instance(name).job_names == ("A",)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("ta121", "ta001 to ta120"),
        ("random:20x5", "random:JOBSxMACHINES:SEED"),
        ("random:0x5:1", "needs a job"),
        ("random:1000000000x5:1", "past the limits"),
        ("ta001..ta003", "add -m"),
        ("plans.csv", "Did you mean 'plan.csv'"),
        (".", "is a folder"),
        (7, "a name or a path"),
    ],
)
def test_a_bad_source_is_explained(source, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.csv").write_text(TABLE)
    with pytest.raises(InputError, match=message):
        load_instance(source)


def test_a_sweep_expands_ranges_and_globs(tmp_path):
    assert expand_instances("ta009..ta011") == ["ta009", "ta010", "ta011"]
    for name in ("w10.csv", "w2.csv", "~$w2.csv"):
        (tmp_path / name).write_text(TABLE)
    assert expand_instances(f"{tmp_path}/*.csv") == [str(tmp_path / "w2.csv"), str(tmp_path / "w10.csv")]
    for pattern in ("ta011..ta009", f"{tmp_path}/*.xlsx"):
        with pytest.raises(InputError, match=r"no range|No file matches"):
            expand_instances(pattern)
