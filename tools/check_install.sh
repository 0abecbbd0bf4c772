#!/bin/sh
# Install rotd as users do, from a wheel and from a git URL, and build designs away from the checkout.
set -eu
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

python -m build --outdir dist "$project" >build.log 2>&1 || { cat build.log; exit 1; }
printf 'design: a(v=13,k=3) + (b..b)\n' >mine.yaml

for source in dist/*.whl "git+file://$project"; do
    rm -rf clean
    python -m venv clean
    clean/bin/python -m pip install --quiet --disable-pip-version-check "$source"
    clean/bin/rotd --version
    test "$(clean/bin/rotd build mine.yaml -f csv | wc -l)" -eq 337
    test "$(clean/bin/rotd build appendix-3-13ii -f csv | wc -l)" -eq 4961
    clean/bin/rotd build npk | grep -q '√2'
    clean/bin/rotd schema | grep -q '"designs"'
    test -f clean/lib/python*/site-packages/rotcli/py.typed
    # Without an extra, the message says how to get it.
    clean/bin/rotd build npk -o npk.xlsx 2>&1 | grep -qF '.[excel]'
    clean/bin/rotd plot npk -o npk.png 2>&1 | grep -qF '.[plot]'
    echo "installed and ran: $source"
done
