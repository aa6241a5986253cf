"""What planners do, on Windows. run.sh runs it under Wine, and sets up the share that it writes to.

Nothing here is tracked, since MLflow does not load on Wine 8.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from flowshop.pipelines.tracking.location import artifact_uri, local_folder

WORKBOOK = Path(__file__).parents[2] / "examples" / "metalworks.xlsx"
PROGRAM = f'"{sys.executable}" -c "from flowshop.pipelines.cli import main; main()"'
SECONDS = 600  # for a command that compiles


def cmd(line):
    """Type a flowshop command into cmd.exe."""
    line = f"{PROGRAM} {line} tracking.enabled=false json=true"
    return subprocess.run(line, shell=True, capture_output=True, text=True, timeout=SECONDS)


def results(line):
    done = cmd(line)
    assert done.returncode == 0, done.stderr
    return [json.loads(each) for each in done.stdout.splitlines()]


def check_workers_compile_side_by_side():
    assert not Path(os.environ["NUMBA_CACHE_DIR"]).exists()
    found = results("-m instance=ta001,ta002 algorithm=neh hydra/launcher=joblib hydra.launcher.n_jobs=2")
    assert sorted(each["value"] for each in found) == [1286, 1365]


def check_a_workbook_becomes_a_plan():
    line = f'instance="{WORKBOOK}" objective=tardiness clock.start="2026-03-02 06:00" clock.unit=minutes'
    (plan,) = results(f"{line} stop.seconds=1 output=plan")
    (again,) = results(f"{line} algorithm=evaluate start=plan\\schedule.xlsx")
    assert again["value"] == plan["value"] and Path("plan/report.html").exists()


def check_cp_sat_proves_an_optimum_on_two_threads():
    (found,) = results("instance=random:5x3:0 line.parallel=2 algorithm=cp threads=2 stop.seconds=60")
    assert found["optimal"]


def check_our_advice_and_the_manuals_quotes_work_in_cmd():
    Path("shop.csv").write_text("Job,Saw (h),Paint (h)\nA,3,6\nB,5,1\n")
    shop = "instance=shop.csv algorithm=evaluate 'line.shifts=Mon-Fri 06:00-14:00'"
    refused = cmd(shop)
    advice = re.search(r"Set (clock\.start=.*) and,", refused.stderr)
    assert refused.returncode == 2 and advice, refused.stderr
    assert results(f"{shop} {advice[1]}")[0]["value"] == 26


def check_a_store_on_a_share_keeps_its_server():
    folder = Path(r"\\plant\share\mlruns\week 2")
    assert local_folder(artifact_uri(folder)) == folder


def check_a_plan_is_written_to_a_share():
    (plan,) = results(r"instance=ta001 algorithm=neh output=\\plant\share\plan")
    assert json.loads(Path(r"\\plant\share\plan\result.json").read_text()) == plan


if __name__ == "__main__":
    assert os.name == "nt"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        os.chdir(scratch)
        os.environ["NUMBA_CACHE_DIR"] = str(Path(scratch, "kernels"))
        for name, check in list(globals().items()):
            if name.startswith("check_"):
                check()
                print("ok:", name.removeprefix("check_").replace("_", " "), flush=True)
