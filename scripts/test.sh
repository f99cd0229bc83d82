#!/usr/bin/env bash
# Runs the parts named, or all.
# Each part's script ends with "N passed, N failed", and so does this one, with their total.
set -uo pipefail
cd "$(dirname "$0")/.." || exit 1
all=(dotnet platforms packages python workbench)
[ $# -gt 0 ] || { scripts/setup.sh || exit 1; set -- "${all[@]}"; }
parts=$*
[[ " $parts " != *" platforms "* ]] || which_wheels=--all
logs=$(mktemp -d)
trap 'jobs -p | xargs -r kill 2>/dev/null; rm -rf "$logs"' EXIT
passed=0 failed=0

# Starts a build in the background, unless it has been started.
declare -A running ended
start() {
  [ -z "${running[$1]:-}" ] || return 0
  case $1 in
  publish) scripts/publish.sh --verbosity quiet >"$logs/$1" 2>&1 & ;;
  wheel) scripts/wheel.sh ${which_wheels:-} >"$logs/$1" 2>&1 & ;;
  esac
  running[$1]=$!
}

# Waits for a build.
build() {
  start "$1"
  if [ -z "${ended[$1]:-}" ]; then
    wait "${running[$1]}"
    ended[$1]=$?
    cat "$logs/$1"
    [ "${ended[$1]}" -eq 0 ] || { echo "== the $1 build failed:"; tail -n 20 "$logs/$1"; } >>"$logs/broken"
  fi
  return "${ended[$1]}"
}

build_for() {
  case $1 in
  dotnet)
    # The wheels are built beside these tests, which use Debug folders. Restored first, neither writes a shared file.
    build publish && dotnet restore Fluxoid.slnx --verbosity quiet || return 1
    [ "$parts" != "${all[*]}" ] || start wheel
    ;;
  workbench) build publish ;;
  python | platforms) build wheel ;;
  esac
}

# Only the last line of all is a total.
show() {
  sed -E "s/^([0-9]+) passed, ([0-9]+) failed$/($1: \1 good, \2 bad)/"
}

# The lines of a part's log that name its failures, with what follows each; or else its last lines.
failures() {
  grep -aE -A 5 '\[FAIL\]|^(FAILED|ERROR|Error|failed:|✖) |: error ' "$logs/$1" || tail -n 20 "$logs/$1"
}

# Takes a part and its exit status. One that breaks without counting a failure is one.
count() {
  read -r good _ bad _ < <(grep -E '^[0-9]+ passed, [0-9]+ failed$' "$logs/$1" | tail -n 1)
  [ "$2" -eq 0 ] || [ "${bad:-0}" -gt 0 ] || bad=1
  [ "${bad:-0}" -eq 0 ] || { echo "== failed in $1:"; failures "$1" | show "$1" | head -n 40 | cut -c 1-250; } >>"$logs/broken"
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
# Failures are repeated at the end, where they will be seen.
[ ! -f "$logs/broken" ] || cat "$logs/broken"
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
