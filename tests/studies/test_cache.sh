#!/usr/bin/env bash
# The cache repeats no run, mends damage, resumes, and never hides a failure.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
unset ESBGK_CACHE

cp "$ESBGK_SOURCE"/verification/examples/{channel,wave}.ini .
sweep=("$ESBGK" sweep channel.ini --set domain.cells_x=12)

expect 0 "${sweep[@]}" --vary initial.pressure=1,10 --estimate
printed "0 cached, 2 to make"
printed "Estimate: "
[ ! -e results ] || fail "--estimate wrote files"

expect 0 "${sweep[@]}" --vary initial.pressure=1,10
cp results/sweep/sweep.csv first.csv

# The key is the resolved case, however it is spelt.
sed -i 's/^prandtl = 0.69/PRANDTL = 69e-2 ; the same/' channel.ini
expect 0 "${sweep[@]}" --vary initial.pressure=1.0,1e1,100 --estimate
printed "2 cached, 1 to make"
expect 0 "${sweep[@]}" --vary initial.pressure=1,10 --set gas.prandtl=0.7 --estimate
printed "0 cached, 2 to make"

# A damaged entry is run again, and gives the same figure.
entries=(results/cache/*/*)
truncate -s 100 "${entries[0]}/fields.csv"
expect 0 "${sweep[@]}" --vary initial.pressure=1,10
printed "[1/1]"
cmp first.csv results/sweep/sweep.csv

# A failed run takes the old figure with it. The table keeps the runs that worked.
expect 1 "${sweep[@]}" --vary steady.max_steps=2,1000000
printed "FAILED"
for ending in pdf svg png csv gp tex; do
    [ ! -e "results/sweep/sweep.$ending" ] || fail "the old sweep.$ending is still there"
done
grep -q "Failed" results/sweep/index.html || fail "the gallery hides the failure"
grep -q '^1000000,-[0-9].*,$' results/sweep/runs.csv || fail "the good run is not in the table"
grep -q '^2,,.*[a-z]' results/sweep/runs.csv || fail "the failed run is not in the table"

# Interrupted and called again, a sweep goes on from its checkpoint to the same result.
long=("$ESBGK" sweep wave.ini --vary time.end=8 --set output.checkpoint_interval=0.02 --threads 1)
"${long[@]}" --cache stopped >/dev/null 2>&1 &
job=$!
while kill -0 "$job" 2>/dev/null && ! compgen -G 'stopped/*/*/checkpoint.h5' >/dev/null; do
    sleep 0.01
done
kill -TERM "$job"
! wait "$job" || fail "the interrupted sweep succeeded"
compgen -G 'stopped/*/*/checkpoint.h5' >/dev/null || fail "no checkpoint"
cp -r stopped damaged
expect 0 "${long[@]}" --cache stopped
! compgen -G 'stopped/*/*/checkpoint*' >/dev/null || fail "a finished entry keeps a checkpoint"

# With a damaged checkpoint it starts afresh.
truncate -s 1000 damaged/*/*/checkpoint.h5
expect 0 "${long[@]}" --cache damaged
cmp stopped/*/*/fields.csv damaged/*/*/fields.csv
