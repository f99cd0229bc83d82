#!/bin/sh
# Installs the page's locked packages and bundles it into artifacts/page. A .NET build does the same when it finds Node.
set -eu
cd "$(dirname "$0")/../src/Fluxoid.Workbench/page"
npm ci --include=dev --ignore-scripts --no-audit --no-fund
node build.js
