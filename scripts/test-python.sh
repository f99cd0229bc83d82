#!/bin/sh
# Builds the wheel, installs it outside the checkout, and checks it there with no .NET on the PATH.
# PYTHON=... chooses the interpreter; arguments go to pytest.
set -eu
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
passed=0 failed=0

finish() {
  status=$?
  rm -rf "$work"
  # Stopping early, as when the wheel does not build, is a failure too.
  [ "$status" -eq 0 ] || [ "$failed" -gt 0 ] || failed=1
  echo "$passed passed, $failed failed"
  exit $((failed > 0))
}
trap finish EXIT
trap 'exit 1' INT TERM

check() {
  if "$@"; then passed=$((passed + 1)); else failed=$((failed + 1)); fi
}

scripts/wheel.sh
wheel=$(echo "$root"/artifacts/wheel/*.whl)
python=$work/venv/bin/python
if base=$(scripts/find-python.sh numpy pytest flake8 mypy pandas matplotlib qutip distributed nbclient ipykernel); then
  "$base" -m venv --system-site-packages "$work/venv"
  "$python" -m pip install --quiet --disable-pip-version-check --no-index --no-deps --ignore-installed "$wheel"
else
  "${PYTHON:-python3}" -m venv "$work/venv"
  "$python" -m pip install --quiet --disable-pip-version-check "${wheel}[test]"
fi

check "$python" -m flake8
check "$python" -m mypy

cd "$work"
status=0
env -u DOTNET_ROOT -u PYTHONPATH PATH="$work/venv/bin" \
  "$python" -m pytest -q -p no:cacheprovider --junitxml=report.xml "$root/python/tests" "$@" || status=$?
counts=$("$python" -c '
from xml.etree import ElementTree
cases = [{child.tag for child in case} for case in ElementTree.parse("report.xml").iter("testcase")]
good = sum(not tags & {"failure", "error", "skipped"} for tags in cases)
bad = sum(bool(tags & {"failure", "error"}) for tags in cases)
print(good, bad)')
passed=$((passed + ${counts% *})) failed=$((failed + ${counts#* }))
exit "$status"
