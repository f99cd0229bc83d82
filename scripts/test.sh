#!/usr/bin/env bash
# Runs the parts named, or all.
# Each part's script ends with "N passed, N failed", and so does this one, with their total.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
[ $# -gt 0 ] || { scripts/setup.sh || exit 1; set -- dotnet platforms packages python workbench; }
[[ " $* " != *" platforms "* ]] || which_wheels=--all
logs=$(mktemp -d)
trap 'rm -rf "$logs"' EXIT
passed=0 failed=0

# Runs a build script, unless it has been run. A failure is repeated at the end, where it will be seen.
declare -A built
build() {
  if [ -z "${built[$1]:-}" ]; then
    "scripts/$1.sh" "${@:2}" 2>&1 | tee "$logs/$1"
    built[$1]=${PIPESTATUS[0]}
    [ "${built[$1]}" -eq 0 ] || { echo "== the $1 build failed:"; tail -n 20 "$logs/$1"; } >>"$logs/broken"
  fi
  return "${built[$1]}"
}

build_for() {
  case $1 in
  dotnet | workbench) build publish --verbosity quiet ;;
  python | platforms) build wheel ${which_wheels:-} ;;
  esac
}

# Only the last line of all is a total.
show() {
  sed -E "s/^([0-9]+) passed, ([0-9]+) failed$/($1: \1 good, \2 bad)/"
}

# Takes a part and its exit status. One that breaks without counting a failure is one.
count() {
  read -r good _ bad _ < <(grep -E '^[0-9]+ passed, [0-9]+ failed$' "$logs/$1" | tail -n 1)
  [ "$2" -eq 0 ] || [ "${bad:-0}" -gt 0 ] || bad=1
  passed=$((passed + ${good:-0})) failed=$((failed + ${bad:-0}))
}

for part in "$@"; do
  echo "== $part, at $SECONDS s"
  if ! build_for "$part"; then
    failed=$((failed + 1))
  elif [ "$part" = platforms ] && [ $# -gt 1 ]; then
    # The emulators use only finished archives, and leave a processor idle for the parts that follow.
    scripts/test-platforms.sh >"$logs/platforms" 2>&1 &
    emulators=$!
  else
    "scripts/test-$part.sh" 2>&1 | tee "$logs/$part" | show "$part"
    count "$part" "${PIPESTATUS[0]}"
  fi
done

if [ -n "${emulators:-}" ]; then
  wait "$emulators"
  count platforms $?
  echo "== platforms ended, at $SECONDS s"
  show platforms <"$logs/platforms"
fi
[ ! -f "$logs/broken" ] || cat "$logs/broken"
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
