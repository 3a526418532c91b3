#!/usr/bin/env bash
# A run that is stopped or killed, and resumed, ends as one that was left alone.
# shellcheck source=tests/run/common.sh
. "$(dirname "$0")/common.sh"
RANDOM=1

# Kills each attempt a random while after it has made progress. As it saves a checkpoint all the
# time, many kills land in the middle of writing one.
killed_until_done() {
    local out=$1 kills=0 rows=2 status
    shift
    while true; do
        "$@" --out "$out" --resume --set output.checkpoint_interval=1e-6 >attempt.log 2>&1 &
        await_history_or_end "$out" $((rows += 2 + RANDOM % 4)) $!
        sleep "0.00$((RANDOM % 10))"
        [ $kills -ge 12 ] || kill -KILL $! 2>/dev/null || true
        status=0
        wait $! 2>/dev/null || status=$?
        [ $status -ne 0 ] || break
        [ $status -eq 137 ] || fail "exit status $status: $(cat attempt.log)"
        kills=$((kills + 1))
    done
    [ $kills -gt 0 ] || fail "the run in $out ended before it could be killed"
    echo "$out: killed $kills times"
}

timed=("${plate[@]}" "${moving[@]}" --set output.snapshot_interval=5e-9)
expect 0 "${timed[@]}" --out timed-alone
killed_until_done timed-killed "${timed[@]}"
same_results timed-alone timed-killed

slow=("${plate[@]}" "${steady[@]}" --set steady.history=2 --set steady.tolerance=1e-7)
expect 0 "${slow[@]}" --out steady-alone
killed_until_done steady-killed "${slow[@]}"
same_results steady-alone steady-killed

# Each signal leaves a checkpoint, and a second run cannot get into the same folder meanwhile.
endless=("${plate[@]}" "${steady[@]}" --set steady.accelerate=no --set steady.mass_balance=1e-300
    --out signals --resume)
rows=0
for signal in INT TERM USR1; do
    "${endless[@]}" >signal.log 2>&1 &
    await_history_or_end signals $((rows + 2)) $!
    if [ $signal = INT ]; then
        expect 1 "${endless[@]}"
        printed "another run is writing"
    fi
    kill -$signal $!
    expect 1 wait $!
    grep -q "go on with --resume" signal.log || fail "SIG$signal: $(cat signal.log)"
    rows=$(wc -l <signals/history.csv)
done
grep -q "Resuming at step" signal.log || fail "the signal left no checkpoint"

# A gap that has narrowed since the start does not change the step of the resumed run.
closing=("${plate[@]}" --set domain.cells_y=32 --set 'solid.plate.y_max=min(10e-6 + 1400 * t, 17e-6)'
    --set time.step=3.125e-10)
expect 0 "${closing[@]}" --out closed --set time.end=1e-8
expect 0 "${closing[@]}" --out closing --set time.end=5e-9
expect 0 "${closing[@]}" --out closing --set time.end=1e-8 --resume
cmp closed/fields.csv closing/fields.csv
