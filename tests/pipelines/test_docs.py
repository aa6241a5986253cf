"""Each page's ```sh blocks run in turn, in a folder that holds only the examples. So do ```pycon blocks."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from flowshop.pipelines.cli.commands import COMMANDS

ROOT = Path(__file__).parents[2]
PAGES = {
    page.name: page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}
# A line with its continuations, and its here-document if it has one.
COMMAND = re.compile(r"^(?:[^\n]*<<-? *['\"]?(\w+).*?^\1$|(?:[^\n]*\\\n)*[^\n]+)", re.MULTILINE | re.DOTALL)
SETTING_UP = re.compile(r"#|(make|pip|pipx|git clone|cd flowshop|source|\.|python3? -m (pip|venv))(\s|$)")
BUDGET = "stop.seconds=0.2"


def blocks(page, language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", PAGES[page], re.MULTILINE | re.DOTALL))


def commands(script):
    found = (each[0].strip().removeprefix(".venv/bin/") for each in COMMAND.finditer(script))
    return [command for command in found if command and not SETTING_UP.match(command)]


def arguments_of(command):
    """Those of a flowshop command that needs no shell, with its search cut short; else None."""
    if not command.startswith("flowshop") or re.search(r"[|;&<>$`]", re.sub("'[^']*'", "", command)):
        return None
    words = shlex.split(re.sub(r"\s#\s.*", "", command.replace("\\\n", " ")))[1:]
    if words and words[0] in (*COMMANDS, "--help"):
        return words
    return [*(word for word in words if not word.startswith("stop.seconds=")), BUDGET]


def test_a_script_is_split_into_commands():
    script = (
        "make run\nflowshop a=1 \\\n  stop.seconds=9  # why\n\ncat > f <<'END'\nmake\nEND\nflowshop | head\n"
    )
    run, write, pipe = commands(script)
    assert write == "cat > f <<'END'\nmake\nEND"
    assert [arguments_of(each) for each in (run, write, pipe)] == [["a=1", BUDGET], None, None]


@pytest.mark.slow
@pytest.mark.parametrize("page", sorted(page for page in PAGES if commands(blocks(page, "sh"))))
def test_commands(page, flowshop, store_here, monkeypatch):
    shutil.copytree(ROOT / "examples", "examples")
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    for command in commands(blocks(page, "sh")):
        if (arguments := arguments_of(command)) is None:
            done = subprocess.run(["bash", "-ec", command], capture_output=True, text=True)
            status, err = done.returncode, done.stderr
        else:
            status, _, err = flowshop(*arguments)
        assert status == 0, f"{command}\n{err}"


@pytest.mark.slow_except("reference.md", "plants.md")
@pytest.mark.parametrize("page", sorted(page for page in PAGES if blocks(page, "pycon")))
def test_python(page):
    examples = doctest.DocTestParser().get_doctest(blocks(page, "pycon"), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(examples)
    assert attempted and not failed
