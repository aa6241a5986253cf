"""Render a document's files, and save them to a folder and to MLflow."""

import base64
import warnings
from collections.abc import Mapping
from pathlib import Path

import jinja2
import pandas as pd

from flowshop.pipelines.reports.folder import write_files
from flowshop.pipelines.reports.tables import as_text
from flowshop.pipelines.study.documents.latex import render_latex
from flowshop.pipelines.study.documents.markdown import render_markdown
from flowshop.pipelines.study.documents.model import Document, Plot
from flowshop.pipelines.tracking.location import locate
from flowshop.pipelines.tracking.store import StoreError, as_store_error, experiment_id, open_store, upload

KIND_TAG = "kind"  # marks the runs that hold a document or a tuning, not a search


def render_files(document: Document, stem: str, data: Mapping[str, pd.DataFrame]) -> dict[str, bytes]:
    """Return STEM.html, STEM.md, STEM.tex, an SVG for each plot and a CSV for each table of `data`."""
    texts = {"html": _page(document), "md": render_markdown(document), "tex": render_latex(document)}
    return (
        {f"{stem}.{suffix}": text.encode(errors="replace") for suffix, text in texts.items()}
        | {f"{block.name}.svg": block.svg for block in document.blocks if isinstance(block, Plot)}
        | {f"{name}.csv": _csv(frame) for name, frame in data.items()}
    )


def publish(
    files: Mapping[str, bytes], kind: str, output: Path | None, uri: str | None, experiment: str | None
) -> int:
    """Write the files to `output` and log them in `experiment`, where given. Return the exit status."""
    places = []
    if experiment:
        try:
            places.append(_log(files, kind, uri, experiment))
        except StoreError as error:
            output = output or Path(kind)
            warnings.warn(f"{error} The files go to {output} only.", stacklevel=1)
    status = 0
    if output:
        try:
            write_files(output, files)
            places.insert(0, str(output))
        except OSError as error:
            warnings.warn(f"Cannot write the files to {output}: {error.strerror or error}.", stacklevel=1)
            status = 1
    for place in places:
        print(f"files: {place}")
    return status


def _log(files: Mapping[str, bytes], kind: str, uri: str | None, experiment: str) -> str:
    """Save the files as the artifacts of a new run of this `kind`, and return where they are."""
    location, client = locate(uri), open_store(uri)
    with as_store_error(location):
        number = experiment_id(client, location, experiment)
        run = client.create_run(number, tags={KIND_TAG: kind}, run_name=kind).info
        folder = upload(client, run, files)
        client.set_terminated(run.run_id)
    return str(folder or f"the artifacts of run {run.run_id} in {location}")


def _page(document: Document) -> str:
    """Return the document as one HTML page, with its plots embedded."""
    environment = jinja2.Environment(autoescape=True, trim_blocks=True)
    environment.filters["base64"] = lambda content: base64.b64encode(content).decode()
    template = Path(__file__).with_name("page.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(document=document)


def _csv(frame: pd.DataFrame) -> bytes:
    text: str = frame.map(lambda cell: as_text(cell) if isinstance(cell, str) else cell).to_csv(index=False)
    # Excel shows accents rightly only after a byte order mark.
    return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="replace")
