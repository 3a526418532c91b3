#!/usr/bin/env bash
# Measures two ranks against one, then predicts scaling to 1,000 from the measured costs. Prints
# Markdown. Run it on a quiet machine after ./run build; it takes about a minute and needs jq.
# STEPS and REPEATS in the environment set the length of a run, and of how many the best counts.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
program=${ESBGK:-$root/build/bin/esbgk}
steps=${STEPS:-40}
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT
# shellcheck source=benchmarks/on_ranks.sh
. "$root/benchmarks/on_ranks.sh"

# run_once NAME RANKS CELLS_X CELLS_Y POINTS: the orifice at CFL 1.5, with one thread a rank.
run_once() {
    local log=$out/log
    on_ranks "$2" "$program" run "$root/verification/examples/orifice.ini" --out "$out/run" \
        --threads 1 --no-picture --set output.checkpoint_interval=inf \
        --set domain.cells_x="$3" --set domain.cells_y="$4" --set velocity.points="$5" \
        --set domain.length_y="$4 * 0.5e-3 / $3" --set velocity.max=5500 \
        --set solid.plate.x_min=0.225e-3 --set solid.plate.x_max=0.275e-3 \
        --set solid.plate.y_max="0.25 * $4 * 0.5e-3 / $3" \
        --set time.end="$steps * 1.49 * 0.5e-3 / $3 / 5500" >"$log" 2>&1 || {
        cat "$log" >&2
        exit 1
    }
    jq -r --arg name "$1" '[$name, .cost.ranks, .cost.wall_seconds / .steps,
        .cost.peak_memory_bytes, .cost.halo_bytes] | @tsv' "$out/run/summary.json"
}

# The large case shows the speed-up. In the narrow one the halo is a large share of the work.
for _ in $(seq "${REPEATS:-3}"); do
    for ranks in 1 2; do
        run_once large "$ranks" 544 96 16
        run_once narrow "$ranks" 40 40 40
    done
done >"$out/measured"
awk -v updates=$((544 * 96 * 16 * 16)) -f "$root/benchmarks/scaling.awk" "$out/measured"
