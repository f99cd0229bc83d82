#!/bin/sh
# Leaves the native command for this machine at artifacts/cli/fluxoid, beside the two libraries that plots need.
# Arguments go to `dotnet publish`.
set -eu
cd "$(dirname "$0")/.."

# A restore for one platform would not match the lock files, which cover them all.
dotnet restore src/Fluxoid.Cli

# Built aside, so that a failed build leaves the last command in place.
staging=artifacts/cli.new
rm -rf $staging
dotnet publish src/Fluxoid.Cli --no-restore --configuration Release --output $staging --nologo "$@"
mv $staging/Fluxoid.Cli $staging/fluxoid
rm -rf artifacts/cli $staging/*.dbg $staging/*.pdb $staging/*.xml
mv $staging artifacts/cli
