#!/usr/bin/env bash
# Ranks share a sweep's runs, and make the same figure as one process.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
unset ESBGK_CACHE
[[ $("$ESBGK" --version) == *"with MPI"* ]] || skip "this build has no MPI"
# shellcheck source=benchmarks/on_ranks.sh
. "$ESBGK_SOURCE/benchmarks/on_ranks.sh"

sweep=("$ESBGK" sweep "$ESBGK_SOURCE/verification/examples/channel.ini" --set domain.cells_x=12
    --threads 1)
expect 0 "${sweep[@]}" --vary initial.pressure=1:100:5:log --cache one --out one
expect 0 on_ranks 2 "${sweep[@]}" --vary initial.pressure=1:100:5:log --cache two --out two
printed "[rank 0]"
printed "[rank 1]"
[ "$(grep -c '^\[rank' printed)" -eq 5 ] || fail "not five runs: $(cat printed)"
cmp one/sweep.csv two/sweep.csv

# Every rank's failure reaches the table.
expect 1 on_ranks 2 "${sweep[@]}" --vary steady.max_steps=2,3 --cache two --out two
[ "$(grep -c 'steady' two/runs.csv)" -eq 3 ] || fail "causes are missing: $(cat two/runs.csv)"
