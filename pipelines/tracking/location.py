"""Where a store is, worked out without importing MLflow."""

import os
import re
from dataclasses import dataclass
from pathlib import Path, PurePath
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

DATABASE = "mlflow.db"
ARTIFACTS = "mlruns"
_WINDOWS = os.name == "nt"
_SQLITE = "sqlite:///"
_SCHEME = re.compile(r"[a-z][a-z0-9+.-]+:|databricks(-uc)?$", re.IGNORECASE)  # one letter is a drive


@dataclass(frozen=True)
class Location:
    """A tracking URI, and its file if it is a SQLite store."""

    uri: str
    database: Path | None = None

    def __str__(self) -> str:
        return str(self.database or hide_passwords(self.uri))


def locate(uri: str | None) -> Location:
    """Return the location of the store at `uri`, else at MLFLOW_TRACKING_URI, else in the current folder.

    A plain path is a SQLite file, or the folder that holds `mlflow.db`.
    """
    uri = uri or os.environ.get("MLFLOW_TRACKING_URI") or DATABASE
    options = ""
    if uri.startswith(_SQLITE) and not uri.removeprefix(_SQLITE).startswith(("file:", ":memory:")):
        name, mark, query = uri.removeprefix(_SQLITE).partition("?")
        path, options = Path(unquote(name)).expanduser(), mark + query
    elif _SCHEME.match(uri):
        return Location(uri)
    else:
        path = Path(uri).expanduser()
        if path.is_dir() or not (path.suffix or path.exists()):
            path /= DATABASE
    path = path.resolve()
    return Location(sqlite_uri(path) + options, path)


def sqlite_uri(database: PurePath) -> str:
    """Return the tracking URI of a SQLite file."""
    return _SQLITE + database.as_posix().replace("%", "%25").replace("?", "%3F")


def artifact_uri(folder: PurePath) -> str:
    """Return a folder as MLflow should store it.

    That is a URI if the path has a drive or a percent sign, which MLflow decodes even in a plain path.
    """
    return folder.as_uri() if folder.drive or "%" in str(folder) else str(folder)


def local_folder(uri: str) -> Path | None:
    """Return the folder that an artifact URI names, or None if the files are on a server."""
    if uri.startswith("file:"):
        parts = urlsplit(uri)
        on_a_share = _WINDOWS and parts.netloc not in ("", "localhost")  # as in \\server\share\runs
        return Path(url2pathname(f"//{parts.netloc}{parts.path}" if on_a_share else parts.path))
    return None if _SCHEME.match(uri) else Path(url2pathname(uri))


def hide_passwords(text: str) -> str:
    """Return the text with the password of each URI in it replaced by asterisks.

    >>> hide_passwords("postgresql://ann:secret@db/runs")
    'postgresql://ann:***@db/runs'
    """
    return re.sub(r"(://[^/:@\s]*):[^/\s]*@", r"\1:***@", text)
