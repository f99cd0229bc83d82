#!/bin/sh
# Leaves this machine's wheel in artifacts/wheel/, or with --all every platform's. PYTHON=... chooses the interpreter.
set -eu
cd "$(dirname "$0")/.."
python=$(scripts/find-python.sh pip setuptools wheel) || python=${PYTHON:-python3}
exec "$python" -m release "$@"
