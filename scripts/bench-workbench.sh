#!/bin/sh
# Times a slider's move to the redrawn plots, and a slow circuit's first curve, in Chromium. Fails if a target is missed.
# Publish first. FLUXOID names another command to time, by its full path.
set -eu
cd "$(dirname "$0")/.."
export FLUXOID="${FLUXOID:-$PWD/artifacts/cli/fluxoid}"
cd src/Fluxoid.Workbench/page
node build.js
npm run --silent compile-tests
node node_modules/.cache/tests/bench.mjs
