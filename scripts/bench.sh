#!/usr/bin/env bash
# Builds every front end and times it. Arguments go to bench/run.py. Run it on a quiet machine.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
dotnet build "$root/bench/Fluxoid.Bench" --configuration Release --nologo --verbosity quiet
"$root/scripts/publish.sh" --verbosity quiet
"$root/scripts/wheel.sh" >/dev/null
python=$("$root/scripts/find-python.sh" numpy scipy) ||
  { echo "The benchmarks need NumPy and SciPy; run ./dev setup." >&2; exit 1; }

# The peers get one thread, as Fluxoid does, and the BLAS kernel that suits the processor.
exec env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE OPENBLAS_NUM_THREADS=1 OMP_NUM_THREADS=1 \
  "$python" "$root/bench/run.py" "$@"
