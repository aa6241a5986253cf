"""Fuzz every reader with atheris. It takes libFuzzer's arguments, and a failing input's file to repeat it.

python tests/fuzz/readers.py -max_total_time=60
"""

import sys
import tempfile
from pathlib import Path


def main():
    import atheris

    with atheris.instrument_imports(include=["flowshop"]):
        from target import SAMPLES, read_every_way

    # libFuzzer ends the process without cleaning up, so every run uses one folder, and adds to its corpus.
    folder = Path(__file__).parents[2] / "build" / "fuzz"
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    for number, sample in enumerate(SAMPLES):
        (corpus / f"sample-{number}").write_bytes(sample)
    program, *given = sys.argv
    inputs = [] if any(not argument.startswith("-") for argument in given) else [str(corpus)]
    options = ["-max_len=2048", "-timeout=30", f"-artifact_prefix={folder}/"]
    with tempfile.NamedTemporaryFile(dir=folder, prefix="input-") as file:
        atheris.Setup(
            [program, *options, *given, *inputs], lambda data: read_every_way(data, Path(file.name))
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()
