#!/bin/sh
# Checks every platform's wheel and archive, under Wine and QEMU where it can. Run ./dev wheel --all first.
# Arguments go to pytest.
set -eu
cd "$(dirname "$0")/.."
. scripts/pytest.sh
python=$(scripts/find-python.sh pytest elftools macholib pefile) ||
  { echo "These tests need pytest, pyelftools, macholib and pefile; run ./dev setup." >&2; exit 1; }
count_tests "$python" -m pytest "$PWD/tests/platforms" --basetemp "$work/temporary" "$@"
