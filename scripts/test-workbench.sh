#!/bin/sh
# Builds the page and checks its format, lint and types, then tests the published command's server and page in Chromium.
# Publish first. FLUXOID names another command to test, by its full path.
set -u
cd "$(dirname "$0")/.." || exit 1
root=$PWD
export FLUXOID="${FLUXOID:-$root/artifacts/cli/fluxoid}"
passed=0
failed=0

check() {
  if "$@"; then passed=$((passed + 1)); else failed=$((failed + 1)); echo "failed: $*"; fi
}

check scripts/page.sh
cd src/Fluxoid.Workbench/page || exit 1
check npm run --silent check-format
check npm run --silent lint
check npm run --silent check

# Node counts the tests. A run that breaks before counting any, or without counting a failure, is itself one.
report=$root/artifacts/workbench-tests.tap
rm -f "$report"
npm run --silent compile-tests &&
  node --test --test-concurrency=1 --test-reporter=spec --test-reporter-destination=stdout \
    --test-reporter=tap --test-reporter-destination="$report" \
    node_modules/.cache/tests/*.test.mjs
status=$?
count() {
  cat "$report" 2>/dev/null | awk -v kinds="^($1)\$" '$1 == "#" && $2 ~ kinds { n += $3 } END { print n + 0 }'
}
good=$(count pass)
bad=$(count 'fail|cancelled')
if [ "$bad" -eq 0 ] && { [ $status -ne 0 ] || [ "$good" -eq 0 ]; }; then bad=1; fi

echo "$((passed + good)) passed, $((failed + bad)) failed"
[ $((failed + bad)) -eq 0 ]
