#!/usr/bin/env bash
# Runs the parts named, or all.
# Each part's script ends with "N passed, N failed", and so does this one, with their total.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
[ $# -gt 0 ] || { scripts/setup.sh || exit 1; set -- dotnet packages python platforms workbench; }
[[ " $* " != *" platforms "* ]] || which_wheels=--all
log=$(mktemp)
trap 'rm -f "$log"' EXIT
passed=0 failed=0

for part in "$@"; do
  echo "== $part, at $SECONDS s"
  if [[ $part =~ ^(dotnet|workbench)$ && -z ${published:-} ]]; then
    if scripts/publish.sh --verbosity quiet; then published=1; else failed=$((failed + 1)); fi
  fi
  if [[ $part =~ ^(python|platforms)$ && -z ${wheeled:-} ]]; then
    if scripts/wheel.sh ${which_wheels:-}; then wheeled=1; else failed=$((failed + 1)); fi
  fi
  "scripts/test-$part.sh" 2>&1 | tee "$log" | sed -E "s/^([0-9]+) passed, ([0-9]+) failed$/($part: \1 good, \2 bad)/"
  status=${PIPESTATUS[0]}
  read -r good _ bad _ < <(grep -E '^[0-9]+ passed, [0-9]+ failed$' "$log" | tail -n 1)
  # A part that breaks without counting a failure is one.
  [ "$status" -eq 0 ] || [ "${bad:-0}" -gt 0 ] || bad=1
  passed=$((passed + ${good:-0})) failed=$((failed + ${bad:-0}))
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
