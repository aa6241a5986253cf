#!/usr/bin/env bash
# Install the last commit from a wheel and from a git URL, each into a clean environment outside the
# checkout, and there solve, track, sweep and compare. Usage: tests/install.sh [PYTHON]
set -euo pipefail
python=${1:-python3}
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export NUMBA_CACHE_DIR=$scratch/kernels PIP_DISABLE_PIP_VERSION_CHECK=1
unset MLFLOW_TRACKING_URI PYTHONPATH

git clone --quiet "$checkout" "$scratch/source"
for kind in wheel git; do
    "$python" -m venv "$scratch/$kind"
    bin=$scratch/$kind/bin
    if [[ $kind == wheel ]]; then
        "$bin/pip" wheel --quiet --no-deps --wheel-dir "$scratch" "$scratch/source"
        # The wheel takes the pinned versions, and the git URL the newest that pyproject.toml allows.
        "$bin/pip" install --quiet --no-compile --constraint "$scratch/source/pins.txt" "$scratch"/flowshop-*.whl
    else
        "$bin/pip" install --quiet --no-compile "git+file://$scratch/source"
    fi
    installed=$("$bin/python" -I -c 'import flowshop; print(flowshop.__path__[0])')
    git -C "$scratch/source" ls-files conf evaluation operators pipelines | while read -r file; do
        cmp "$scratch/source/$file" "$installed/$file"
    done

    mkdir "$scratch/$kind-runs" && cd "$scratch/$kind-runs"
    "$bin/flowshop" instance=ta001 algorithm=neh output=plan json=true | grep '"value": 1286,.*"run_id": "'
    test -s plan/report.html
    "$bin/flowshop" -m instance=ta011,ta012 algorithm=neh,ig stop.iterations=5 experiment=study
    "$bin/flowshop" compare experiment=study | grep neh
    echo "$("$bin/python" --version), from $kind: solved, tracked, swept and compared."
done
