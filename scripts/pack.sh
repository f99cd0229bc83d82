#!/bin/sh
# Leaves the library's package and the dotnet tool's in artifacts/nuget/. Arguments go to `dotnet pack`.
set -eu
cd "$(dirname "$0")/.."

# The tool is portable and runs under the JIT. It is restored as the project file stands, so that the lock files hold.
dotnet restore src/Fluxoid.Cli
rm -rf artifacts/nuget artifacts/build/publish/Fluxoid.Cli

# The tool bundles other people's libraries, so their notices go with it.
dotnet build src/Fluxoid.Cli --no-restore --configuration Release -p:PublishAot=false -p:RuntimeIdentifiers= \
  --nologo --verbosity quiet
notices=$PWD/artifacts/THIRD-PARTY-NOTICES.txt
"${PYTHON:-python3}" -m release.notices artifacts/build/bin/Fluxoid.Cli/release/Fluxoid.Cli.deps.json "$notices"
set -- -p:Notices="$notices" "$@"

for project in Fluxoid Fluxoid.Cli; do
  dotnet pack src/$project --no-restore --configuration Release -p:PublishAot=false -p:RuntimeIdentifiers= \
    --output artifacts/nuget --nologo "$@"
done
