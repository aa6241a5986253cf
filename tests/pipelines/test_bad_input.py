"""Bad input gets one plain message and exit status 2, before any search or file."""

import shlex
from pathlib import Path

import pytest

SLIPS = {
    "algoritm=neh": "Did you mean 'algorithm'?",
    "algorithm=nhe": "Did you mean 'neh'?",
    "algorithm=[neh,ig]": "algorithm=chain",
    "stop.secnds=1": "Did you mean 'stop.seconds'?",
    "+stop.secnds=1": "Did you mean 'stop.seconds'?",
    "seconds=1": "Did you mean 'stop.seconds'?",
    "stop=3": "Set one of stop.seconds",
    "stop.seconds=-1": "stop.seconds must be a number from 0; found -1",
    "stop.seconds=nan": "stop.seconds must be",
    "stop.seconds=5s": "found '5s'",
    "stop.seconds=null": "Nothing would end",
    "seed=0,1": "add -m",
    "seed=1.5": "seed must be a whole number",
    "seed=${nowhere}": "'nowhere' not found",
    "threads=0": "threads must be",
    "json=yes": "json must be true or false",
    "objective=makspan": "Did you mean 'makespan'?",
    "objective=tardiness": "due dates",
    "population=5": "would be ignored",
    "acceptance=null": "Unknown acceptance 'null'",
    "mutation=[rebuild,rebuild]": "twice",
    "mutation.rebuild.job=1": "Did you mean 'mutation.rebuild.jobs'?",
    "mutation.swap.rate=1": "Add mutation=swap",
    "instance=null": "instance needs a value",
    "instance=ta121": "ta001 to ta120",
    "instance=ta001,ta002": "add -m",
    "instance=ta001..ta003": "add -m",
    "instance=absent.csv": "absent.csv",
    "instance=random:99999x5:0": "past the limits",
    "instance=bad.csv": "'x9'",
    "instance=my file.csv": "in quotes",
    "instance=schedule.csv output=.": "would overwrite the input",
    "rows=cols": "rows=jobs",
    "line.max_wait=-1": "line.max_wait must be",
    "line.blocking=maybe": "true or false",
    "start=[1,21]": "'21', which is no job",
    "start=[1,1]": "more than once",
    "start=3,1,2": "start=[3,1,2]",
    f"start={'0' * 32}": "There is no run",
    "output=": "output needs",
    "output=bad.csv": "not a folder",
    "experiment=": "experiment needs a name",
    "clock.start=06:00": "clock.unit",
    "resume=true": "add -m",
    "hydra/launcher=joblib": "add -m",
    "=3": "Write key=value",
    "--fast": "unrecognized",
    "--config-dir absent": "not a folder",
    "--config-name bad.csv": ".yaml file",
    "--config-name broken.yaml": "line 2",
    "--cfg job stop.secnds=1": "Did you mean 'stop.seconds'?",
    "--cfg job -p stp": "Did you mean 'stop'?",
    "--cfg job -m": "not allowed with",
    "--resolve": "--cfg",
}
COMMANDS = {
    "ta001": "instance=ta001",
    "lst": "Did you mean 'list'?",
    "list mutations": "Did you mean 'mutation'?",
    "-m list": "takes no --multirun",
    "ui port=http": "port must be",
    "ui prot=1": "Did you mean 'port'?",
    "reproduce": "hga",
    "-sc install=dos": "bash, zsh or fish",
}


@pytest.mark.parametrize(("line", "expected"), (SLIPS | COMMANDS).items(), ids=list(SLIPS | COMMANDS))
def test_a_wrong_command_line(flowshop, line, expected):
    files = {"bad.csv": "job,A,B\na,1,2\nb,3,x9\nc,5,6\n", "broken.yaml": "seed: [\n"}
    files["schedule.csv"] = "job,A,B\na,1,2\n"
    for name, text in files.items():
        Path(name).write_text(text)
    rest = [] if line in COMMANDS or "--config-name" in line else ["instance=ta001", "algorithm=ig"]
    status, out, err = flowshop(*rest, *shlex.split(line))
    assert (status, out) == (2, "")
    assert err.startswith("Error: ") and err.count("\n") == 1
    assert expected in err
    assert {file.name: file.read_text() for file in Path().iterdir()} == files
