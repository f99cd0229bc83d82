# Sourced by the parts that run pytest. They end with "N passed, N failed", however they end.
work=$(mktemp -d)
passed=0 failed=0

finish() {
  status=$?
  rm -rf "$work"
  # Stopping early is a failure too.
  [ "$status" -eq 0 ] || [ "$failed" -gt 0 ] || failed=1
  echo "$passed passed, $failed failed"
  exit $((failed > 0))
}
trap finish EXIT
trap 'exit 1' INT TERM

check() {
  if "$@"; then passed=$((passed + 1)); else failed=$((failed + 1)); echo "failed: $*"; fi
}

# Runs a command that ends in pytest's arguments, outside the checkout, and counts its tests. Needs $python.
count_tests() {
  status=0
  rm -f "$work/report.xml"
  (cd "$work" && "$@" -q -p no:cacheprovider --junitxml=report.xml) || status=$?
  counts=$("$python" -c '
import sys
from xml.etree import ElementTree
cases = [{child.tag for child in case} for case in ElementTree.parse(sys.argv[1]).iter("testcase")]
good = sum(not tags & {"failure", "error", "skipped"} for tags in cases)
bad = sum(bool(tags & {"failure", "error"}) for tags in cases)
print(good, bad or int(sys.argv[2] != "0"))' "$work/report.xml" "$status")
  passed=$((passed + ${counts% *})) failed=$((failed + ${counts#* }))
}
