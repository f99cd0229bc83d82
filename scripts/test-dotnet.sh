#!/usr/bin/env bash
# Builds all the C#, checks its layout with CSharpier, and runs the xUnit projects. Publish first.
# The build itself enforces the analysers and the style rules. It is a Debug build, so that assertions are checked.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
dotnet build Fluxoid.slnx --configuration Debug --nologo --verbosity quiet || exit 1
export FLUXOID_COMMAND=$PWD/artifacts/cli/fluxoid
passed=0 failed=0
if dotnet tool restore && dotnet csharpier check src tests bench; then
  passed=1
else
  failed=1
  echo "failed: installing or running CSharpier"
fi

for project in tests/*.Tests; do
  name=$(basename "$project") report=artifacts/$(basename "$project").xml
  rm -f "$report"
  dotnet "artifacts/build/bin/$name/debug/$name.dll" -noLogo -noColor -result-xml "$report"
  status=$?
  good=$(grep -o 'result="Pass"' "$report" | wc -l) bad=$(grep -o 'result="Fail"' "$report" | wc -l)
  [ "$status" -eq 0 ] && [ "$good" -gt 0 ] || [ "$bad" -gt 0 ] || bad=1
  passed=$((passed + good)) failed=$((failed + bad))
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
