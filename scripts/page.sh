#!/bin/sh
# Bundles the page into artifacts/page, after `npm ci` if the lock file is not the one installed.
# A .NET build does the same when it finds Node.
set -eu
cd "$(dirname "$0")/../src/Fluxoid.Workbench/page"
node build.js
