#!/bin/sh
# Leaves a wheel for this platform in artifacts/wheel/. PYTHON=... chooses the interpreter.
set -eu
cd "$(dirname "$0")/.."
rm -rf artifacts/wheel
if python=$(scripts/find-python.sh pip setuptools wheel) &&
  "$python" -c 'import setuptools, sys; sys.exit(int(setuptools.__version__.split(".")[0]) < 64)'; then
  set -- --no-build-isolation --no-index
else
  # pip fetches the build tools itself.
  python=${PYTHON:-python3}
  set --
fi
"$python" -m pip wheel --disable-pip-version-check --no-deps --wheel-dir artifacts/wheel "$@" .
