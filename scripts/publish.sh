#!/bin/sh
# Leaves the native command for this machine at artifacts/cli/fluxoid, beside the two libraries that plots need.
# On x86-64 it gets a second build, avx512/fluxoid, to hand long runs to; see WideBuild.cs.
# Arguments go to `dotnet publish`.
set -eu
cd "$(dirname "$0")/.."

# Publishes into a folder, with any further arguments.
publish() {
  folder=$1
  shift
  dotnet publish src/Fluxoid.Cli --no-restore --configuration Release --output "$folder" --nologo "$@"
  mv "$folder/Fluxoid.Cli" "$folder/fluxoid"
  rm -f "$folder"/*.dbg "$folder"/*.pdb "$folder"/*.xml
}

# Whoever names an instruction set, or another processor, gets that build alone.
wants_wide_build() {
  case $* in *IlcInstructionSet* | *-arm64*) return 1 ;; esac
  [ "$(uname -sm)" = "Linux x86_64" ]
}

# A restore for one platform would not match the lock files, which cover them all.
dotnet restore src/Fluxoid.Cli

# Built aside, so that a failed build leaves the last command in place.
staging=artifacts/cli.new
rm -rf $staging

if wants_wide_build "$@"; then
  # Vector<T> keeps its 256 bits, so that dense sums round as in the other build.
  # With its own folders, neither build makes the other out of date.
  wide=$staging/avx512 native=$PWD/artifacts/build/avx512
  publish $wide "$@" -p:IlcInstructionSet=x86-64-v4 -p:IlcMaxVectorTBitWidth=256 \
    -p:NativeIntermediateOutputPath="$native/obj/" -p:NativeOutputPath="$native/bin/"
  find $wide -mindepth 1 ! -name fluxoid -delete
  id=$(LC_ALL=C readelf --notes $wide/fluxoid | sed -n 's/.*Build ID: //p')
  set -- "$@" -p:WideBuildId="${id:?the linker gave no build ID}" -p:WideBuildBytes="$(wc -c <$wide/fluxoid)"
fi
publish $staging "$@"
rm -rf artifacts/cli
mv $staging artifacts/cli
