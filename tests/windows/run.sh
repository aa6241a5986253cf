#!/usr/bin/env bash
# Run check.py with Windows's Python under Wine. It needs `wine` and `micromamba` on the PATH.
# Usage: tests/windows/run.sh FOLDER, which keeps Windows's Python and packages for the next time.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/../.." && pwd)
for program in wine micromamba; do
    command -v $program >/dev/null || { echo "make windows-check needs $program on the PATH."; exit 1; }
done
mkdir -p "$1"
home=$(cd "$1" && pwd)
version=3.11  # later ones ask Windows for its version in a way that Wine 8 lacks
packages=$home/python/Lib/site-packages

[[ -e $home/python/python.exe ]] ||
    micromamba create --quiet --yes --prefix "$home/python" --platform win-64 --channel conda-forge python=$version
# Unlike pip, uv picks the dependencies for another system than its own.
[[ -e $home/uv/bin/uv ]] || "$checkout/.venv/bin/pip" install --quiet --target "$home/uv" uv
"$home/uv/bin/uv" pip install --quiet --python "$checkout/.venv/bin/python" --python-version $version \
    --python-platform x86_64-pc-windows-msvc --target "$packages" \
    --constraint "$checkout/pins.txt" --requirement "$checkout/pyproject.toml"
rm -rf "$packages/flowshop"
mkdir "$packages/flowshop"
cp -r "$checkout"/{conf,evaluation,operators,pipelines} "$packages/flowshop"

# Wine's drives link to the whole disk, so they stay out of the checkout, which tools walk through.
scratch=$(mktemp -d)
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEPATH="Z:$home/python;Z:$home/python/Library/bin"
export WINEDLLOVERRIDES='ucrtbase,vcruntime140,vcruntime140_1,msvcp140=n,b;mscoree,mshtml='
unset MLFLOW_TRACKING_URI NUMBA_CACHE_DIR PYTHONPATH
trap 'wineserver --kill 2>/dev/null || true; rm -rf "$scratch"' EXIT
wine wineboot --init >/dev/null 2>&1
# Wine serves \\plant\share from this folder, with no network.
mkdir -p "$WINEPREFIX/dosdevices/unc/plant/share"
# Wine's Python needs pipes for its three streams.
true | timeout 1800 wine "$home/python/python.exe" "$checkout/tests/windows/check.py" 2>&1 | cat
