#!/bin/sh
# Formats the C# and the page at 120 columns. --quick leaves out the slow fixes of style and analysers.
set -eu
cd "$(dirname "$0")/.."

# These mend what the build would refuse. CSharpier comes after them, and has the last word on layout.
if [ "${1:-}" != --quick ]; then
  dotnet format style Fluxoid.slnx
  dotnet format analyzers Fluxoid.slnx --no-restore
fi
dotnet tool restore >/dev/null
dotnet csharpier format .

if command -v npm >/dev/null; then
  scripts/page.sh
  npm run --silent --prefix src/Fluxoid.Workbench/page format
else
  echo "The page was not formatted, because npm is not on the PATH." >&2
fi
