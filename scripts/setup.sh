#!/usr/bin/env bash
# Installs the missing Debian packages that the tests and benchmarks use. The .NET 10 SDK must already be there.
set -euo pipefail
command -v dotnet >/dev/null || { echo "Install the .NET 10 SDK first." >&2; exit 1; }
if ! command -v dpkg-query >/dev/null; then
  echo "Not a Debian system: the tests need clang, Node 20, Chromium and Python 3.10 or later." >&2
  exit 0
fi

as_root=(env DEBIAN_FRONTEND=noninteractive)
[ "$(id -u)" = 0 ] || as_root=(sudo "${as_root[@]}")

# Takes an option of apt-get, and packages.
install_missing() {
  local missing=() package
  for package in "${@:2}"; do
    [ "$(dpkg-query --show --showformat '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}"
  [ -n "${updated:-}" ] || "${as_root[@]}" apt-get update -qq
  updated=1
  "${as_root[@]}" apt-get install -y -qq "$1" "${missing[@]}" >/dev/null
}

wanted=(clang zlib1g-dev bsdutils git time flake8 libopenblas0-pthread
  python3-{venv,pip,setuptools,wheel,numpy,scipy,pandas,matplotlib,pytest,mypy,distributed,qutip,nbclient,ipykernel}
  python3-{pyelftools,macholib,pefile})
command -v chromium >/dev/null || wanted+=(chromium)
command -v npm >/dev/null || wanted+=(nodejs npm)
install_missing --install-recommends "${wanted[@]}"

# The emulators recommend sound, graphics and a change to the kernel's handling of binaries, which no test needs.
[ "$(uname -m)" != x86_64 ] || install_missing --no-install-recommends wine wine64 qemu-user libstdc++6-arm64-cross
