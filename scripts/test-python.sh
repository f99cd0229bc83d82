#!/bin/sh
# Installs this machine's wheel outside the checkout, and tests each of its cores with no .NET on the PATH.
# Build the wheel first. PYTHON=... chooses the interpreter; arguments go to pytest.
set -eu
cd "$(dirname "$0")/.."
root=$PWD
. scripts/pytest.sh

python=$work/venv/bin/python
install() {
  "$python" -m pip install --quiet --disable-pip-version-check --find-links artifacts/wheel "$@"
}
if base=$(scripts/find-python.sh numpy pytest flake8 mypy pandas matplotlib qutip distributed nbclient ipykernel); then
  "$base" -m venv --system-site-packages "$work/venv"
  install --no-index --no-deps --ignore-installed fluxoid
else
  "${PYTHON:-python3}" -m venv "$work/venv"
  install --no-index --no-deps fluxoid
  install "fluxoid[test]"
fi

check "$python" -m flake8
check "$python" -m mypy

cores=portable
! ls "$work"/venv/lib/*/site-packages/fluxoid/Fluxoid.Native.so >/dev/null 2>&1 || cores="native portable"
for core in $cores; do
  echo "On the $core core:"
  count_tests env -u DOTNET_ROOT -u PYTHONPATH PATH="$work/venv/bin" FLUXOID_CORE="$core" \
    "$python" -m pytest "$root/python/tests" "$@"
done
