#!/bin/sh
# Prints the path of the first interpreter that has all the modules named. With PYTHON set, no other is tried.
if [ -n "${PYTHON:-}" ]; then candidates=$PYTHON; else candidates="python3:/usr/bin/python3"; fi
IFS=:
for python in $candidates; do
  "$python" -c '
import importlib.util, sys
specs = map(importlib.util.find_spec, sys.argv[1:])
if sys.version_info < (3, 10) or not all(spec and spec.origin for spec in specs):
    sys.exit(1)
print(sys.executable)' "$@" 2>/dev/null && exit 0
done
exit 1
