#!/usr/bin/env bash
# Packs the tool and the library, installs each outside the checkout, and runs the main job: the library's is docs/library.md.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
root=$PWD
scripts/pack.sh --verbosity quiet || exit 1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit 1
cp "$root/tests/reference/circuits/snail.yaml" .
passed=0 failed=0

# Its own package folder, so that an earlier build of the same version is not reused; the usual one still saves downloads.
cached=$(dotnet nuget locals global-packages --list | sed 's/^[^ ]* //')
export NUGET_PACKAGES=$work/packages
cat >nuget.config <<CONFIG
<configuration>
  <packageSources><clear /><add key="built" value="$root/artifacts/nuget" /><add key="cached" value="$cached" /></packageSources>
  <packageSourceMapping>
    <packageSource key="built"><package pattern="Fluxoid*" /></packageSource>
    <packageSource key="cached"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
CONFIG

tool() {
  dotnet tool install Fluxoid.Cli --tool-path tool && tool/fluxoid analyze snail.yaml -q f --json
}

library() {
  dotnet new console --output app --no-restore && dotnet add app package Fluxoid --no-restore || return 1
  awk '/^```/ { inside = $0 == "```csharp"; next } inside' "$root/docs/library.md" >app/Program.cs
  dotnet run --project app -p:NuGetAudit=false
}

for check in tool library; do
  if $check >"$check.log" 2>&1 && grep -q '6\.982857920609' "$check.log"; then passed=$((passed + 1)); else failed=$((failed + 1)); cat "$check.log"; fi
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
