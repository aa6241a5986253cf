"""`flowshop ui`: serve the MLflow UI for this folder's runs."""

import http.client
import os
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from typing import IO

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.process.signals import catching_signals
from flowshop.pipelines.study.command_options import read_count, read_options
from flowshop.pipelines.study.view import runs_page
from flowshop.pipelines.tracking.location import ARTIFACTS, Location, artifact_uri, locate

HOST = "127.0.0.1"
SECONDS_TO_STOP = 3


def ui(arguments: list[str]) -> int:
    """Run the command with its `key=value` arguments, and return the exit status."""
    options = read_options("ui", arguments, ["port", "experiment", "tracking.uri"])
    port = read_count(options, "port", 65535) or 5000
    return serve_ui(options.get("tracking.uri"), port, options.get("experiment", "flowshop"))


def serve_ui(uri: str | None, port: int, experiment: str) -> int:
    """Serve the UI on the loopback address until a stop signal arrives. Return the exit status."""
    location = locate(uri)
    if location.uri.startswith("http"):
        print(f"The runs are on a server with its own pages: {location}{runs_page(location, experiment)}")
        return 0
    _check_port(port)
    print(f"Starting MLflow on {location} ...", file=sys.stderr, flush=True)
    hangup = getattr(signal, "SIGHUP", signal.SIGTERM)  # sent when the terminal closes
    further_signals = [hangup] if signal.getsignal(hangup) == signal.SIG_DFL else []  # nohup ignores it
    with (
        catching_signals(*further_signals) as caught,
        tempfile.TemporaryFile() as log,
    ):
        page = runs_page(location, experiment)
        with _server(location, port, log) as server:
            announced = False
            while not caught.number and server.poll() is None:
                if not announced and _is_ready(port):
                    print(f"Runs: http://{HOST}:{port}{page}\nPress Ctrl-C to stop.", flush=True)
                    announced = True
                with suppress(subprocess.TimeoutExpired):
                    server.wait(0.2)
        if caught.number:
            return 128 + caught.number
        log.seek(0)
        last_lines = log.read().decode(errors="replace").splitlines()[-15:]
        print("The MLflow server stopped:", *last_lines, sep="\n", file=sys.stderr)
        return 1


def _check_port(port: int) -> None:
    """Raise InputError if the server could not listen on the port."""
    try:
        socket.create_server((HOST, port)).close()
    except OSError as error:
        reason = os.strerror(error.errno or 0)
        other = port + 1 if 1024 <= port < 65535 else 5001
        raise InputError(
            f"Port {port} is busy or closed to you ({reason}). Choose another: flowshop ui port={other}"
        ) from None


def _is_ready(port: int) -> bool:
    """Return whether the server answers its health check."""
    try:
        with closing(http.client.HTTPConnection(HOST, port, timeout=1)) as connection:
            connection.request("GET", "/health")
            return connection.getresponse().status == 200
    except (OSError, http.client.HTTPException):
        return False


@contextmanager
def _server(location: Location, port: int, log: IO[bytes]) -> Iterator[subprocess.Popen[bytes]]:
    """Run MLflow's server during the block, in a process group of its own that is ended afterwards."""
    command = [sys.executable, "-m", "mlflow", "server", "--backend-store-uri", location.uri]
    command += ["--host", HOST, "--port", str(port), "--workers", "1"]
    if location.database:
        artifacts = artifact_uri(location.database.parent / ARTIFACTS)
        command += ["--default-artifact-root", artifacts, "--no-serve-artifacts"]
    # `open_store` has put our other settings in the environment. MLflow's job runners are switched off, since
    # they take gigabytes and serve only its GenAI features.
    environment = {"MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false", **os.environ}
    server = subprocess.Popen(
        command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True
    )
    try:
        yield server
    finally:
        _stop(server)


def _stop(server: subprocess.Popen[bytes]) -> None:
    """End the server and its child processes, by force if they do not end in time."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/T", "/F", "/PID", str(server.pid)], capture_output=True, check=False)
    else:
        for number in (signal.SIGTERM, signal.SIGKILL):
            with suppress(ProcessLookupError, PermissionError, subprocess.TimeoutExpired):
                os.killpg(server.pid, number)
                server.wait(SECONDS_TO_STOP)
    server.wait()
