#!/usr/bin/env bash
# Packs the tool and the library, installs each outside the checkout, and runs the main job and the manual's examples.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
root=$PWD
scripts/pack.sh --verbosity quiet || exit 1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work" || exit 1
cp "$root/tests/reference/circuits/snail.yaml" .
passed=0 failed=0

# Its own package folder, so that an earlier build of the same version is not reused.
# The usual one still saves downloads.
cached=$(dotnet nuget locals global-packages --list | sed 's/^[^ ]* //')
export NUGET_PACKAGES=$work/packages
cat >nuget.config <<CONFIG
<configuration>
  <packageSources>
    <clear />
    <add key="built" value="$root/artifacts/nuget" />
    <add key="cached" value="$cached" />
  </packageSources>
  <packageSourceMapping>
    <packageSource key="built"><package pattern="Fluxoid*" /></packageSource>
    <packageSource key="cached"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
CONFIG

blocks() {
  awk -v fence="\`\`\`$1" '/^```/ { inside = $0 == fence; next } inside' "$root/docs/$2.md"
}

tool() {
  dotnet tool install Fluxoid.Cli --tool-path tool && tool/fluxoid analyze snail.yaml -q f --json
}

library() {
  dotnet new console --output app --no-restore && dotnet add app package Fluxoid --no-restore || return 1
  blocks csharp library >app/Program.cs
  dotnet run --project app -p:NuGetAudit=false
}

# Runs a worked page's commands, with the installed tool.
page() {
  mkdir "$1" && blocks sh "$1" | (cd "$1" && PATH=$work/tool:$PATH bash -e)
}

# Passes if the command succeeds and prints the expected text.
expect() {
  local text=$1
  shift
  if "$@" >check.log 2>&1 && grep -qF "$text" check.log; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    echo "failed: $*"
    cat check.log
  fi
}

expect 6.982857920609 tool
expect 6.982857920609 library
expect 0.39934 page kerr-free
expect 39.5 page design
expect exact page spectra
expect "199.4 us" page devices
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
