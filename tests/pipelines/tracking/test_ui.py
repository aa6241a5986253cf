import json
import os
import signal
import socket
import urllib.request

import pytest

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.cli.ui import serve_ui


def test_a_busy_port_is_named_with_a_way_out():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=f"Port {port} is busy.*port="):
            serve_ui(None, port, "study")


@pytest.mark.parametrize("port", [0, 70_000, "web"])
def test_a_port_that_cannot_be(flowshop, port):
    status, _, err = flowshop("ui", f"port={port}")
    assert status == 2 and "1 to 65,535" in err


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_it_links_to_the_runs_serves_their_files_and_leaves_no_server(client, small, spawn, free_port):
    small.end(small.begin(population=20, seed=0))
    run, layout = small.begin(population=50, seed=0), f"http://127.0.0.1:{free_port}"
    small.end(run)
    process = spawn(f"""
        from flowshop.pipelines.cli.ui import serve_ui
        raise SystemExit(serve_ui(None, {free_port}, "study"))
    """)
    page = f"{layout}/#/experiments/1/runs?workflowType=machine_learning&viewStateShareKey=flowshop"
    assert process.stdout.readline() == f"Runs: {page}\n"
    view = json.loads(client.get_experiment("1").tags["mlflow.sharedViewState.flowshop"])
    assert view == {"selectedColumns": ["attributes.`Dataset`", "metrics.`value`", "params.`population`"]}
    with urllib.request.urlopen(f"{layout}/get-artifact?run_uuid={run.run_id}&path=result.json") as answer:
        assert json.load(answer)["sequence"] == ["B", "A"]
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", free_port))
