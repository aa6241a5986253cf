import pytest

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.configuration.config import Composer, compose
from flowshop.pipelines.study.grid import expand, in_hydras_grammar


def values(argument):
    return [job.overrides[0].partition("=")[2] for job in expand([argument])]


@pytest.mark.parametrize(
    ("argument", "expected"),
    [
        ("instance=ta009..ta011,ta051", ["ta009", "ta010", "ta011", "ta051"]),
        ("instance=random:5x2:0,random:6x2:0", ["random:5x2:0", "random:6x2:0"]),
        ("seed=range(3)", ["0", "1", "2"]),
        ("seed=sort(range(0,10,4),reverse=true)", ["8", "4", "0"]),
        ("seed=sort(sweep=range(10,0,-4))", ["2", "6", "10"]),
        ("seed=sort(range(0,10,4))", ["0", "4", "8"]),
        ("seed=sort(3,1,2,reverse=true)", ["3", "2", "1"]),
        ("crossover.rate=sort(range(0,0.6,0.25),reverse=true)", ["0.5", "0.25", "0.0"]),
        ("seed=1,1,2", ["1", "2"]),
        ("crossover=[pmx],[pmx,sjox]", ["[pmx]", "[pmx,sjox]"]),
        ("crossover=[pmx,sjox]", ["[pmx,sjox]"]),
        ("algorithm=glob(pga_*)", ["pga_multi", "pga_single"]),
        ("stop.seconds=n*m/2*0.03,n*m/2*0.06", ["n*m/2*0.03", "n*m/2*0.06"]),
        ("output=May, week 2", ["May, week 2"]),
    ],
)
def test_values(argument, expected):
    assert values(argument) == expected


def test_a_plugin_gets_a_sorted_range_spelt_out():
    assert in_hydras_grammar("seed=sort(range(0,10,4),reverse=true)", ()) == "seed=8,4,0"


def test_a_glob_and_a_file_with_a_comma_in_its_name(write_shop):
    for name in ("week 10.csv", "week 2.csv", "a, b.csv"):
        write_shop(name)
    assert values("instance=week*.csv") == ["week 2.csv", "week 10.csv"]
    assert values("instance=a, b.csv,ta001") == ["a, b.csv", "ta001"]


def test_all_instances_of_a_file(shared_data):
    assert len(values(f"instance={shared_data}/orlib/flowshop1.txt#*")) == 31


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["instance=*.csv"], "No file matches"),
        (["algorithm=glob(zz*)"], "matches nothing"),
        (["seed=range(0)"], "matches nothing"),
        (["instance=ta010..ta001"], "upwards"),
        (["seed=interval(0,1)"], "no list of values"),
        (["resume=true,false"], "one value for the whole sweep"),
        (["seed=range(2000)", "population=range(2000)"], "more than 1,000,000"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(InputError, match=message):
        expand(arguments)


def test_jobs_that_share_a_tree_get_what_a_single_run_gets():
    arguments = ["algorithm=pga_single,hga", "population=4,n", "instance=ta001,${oc.env:HOME}.csv"]
    composer = Composer()
    for job in expand(arguments):
        assert composer.config(job.overrides) == compose(job.overrides)
