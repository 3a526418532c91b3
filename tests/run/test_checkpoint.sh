#!/usr/bin/env bash
# A full disk, and the checkpoints of earlier releases.
# shellcheck source=tests/run/common.sh
. "$(dirname "$0")/common.sh"

expect 0 "${plate[@]}" --out saved --set time.end=1.25e-8
cp -r saved untouched

# A limit on the size of files stands in for a full disk. Here only the checkpoints do not fit, so
# the run goes on without them.
limited() (
    ulimit -f "$1"
    "${@:2}"
)
expect 0 limited 200 "${plate[@]}" --out saved --resume --set time.end=1.4e-8 \
    --set output.checkpoint_interval=1e-6
printed "warning: cannot write 'saved/checkpoint.h5': File too large"
cmp saved/checkpoint.h5 untouched/checkpoint.h5
cp saved/fields.csv before.csv
expect 1 limited 20 "${plate[@]}" --out saved --resume
printed "esbgk: cannot write"
cmp saved/fields.csv before.csv
cmp saved/checkpoint.h5 untouched/checkpoint.h5
[ -z "$(find saved -name '*.part' -o -name summary.json)" ] || fail "a failed run left its files"
expect 0 "${plate[@]}" --out saved --resume
expect 0 "${plate[@]}" --out whole
same_results whole saved

# Never remake these: they are what users have on their disks. Each was saved at step 4.
for stored in "$ESBGK_SOURCE"/tests/run/checkpoint-v?/; do
    rm -rf old && mkdir old && cp "$stored/checkpoint.h5" old
    expect 0 "$ESBGK" run "$stored/case.ini" --out old --resume --no-picture --set time.end=4e-9
    printed "Resuming at step 4"
    paste -d, old/fields.csv "$stored/fields.csv" | awk -F, '
        NR > 1 { for (k = 1; k <= 12; k++) if (!(($k - $(k + 12))^2 <= (1e-8 * $k)^2)) exit 1 }
        END { if (NR < 2) exit 1 }' || fail "$stored does not give the gas that it was saved with"
    expect 0 "$ESBGK" run "$stored/case.ini" --out old --resume --no-picture
    holds old '.steps == 8 and (.mass_drift | fabs) < 1e-12'
done

# The first release saved these with its nitrogen of Z = 5: to a time at step 4, and steady, cut short.
# Each `final` is what that release went on to give.
old=("$ESBGK" run "$ESBGK_SOURCE/tests/run/checkpoint-v1-preset/case.ini" --out old --resume --no-picture)
for kind in timed steady; do
    rm -rf old && mkdir old && cp "$ESBGK_SOURCE/tests/run/checkpoint-v1-preset/$kind.h5" old/checkpoint.h5
    if [ $kind = timed ]; then
        expect 0 "${old[@]}" --set time.end=6e-9
        expect 0 "${old[@]}" --set time.end=8e-9
        printed "Resuming at step 6"
    else
        expect 0 "${old[@]}" --set time.end=steady
        printed "starts afresh from the saved gas"
    fi
    printed "keeps them: gas.collision_number=5"
    final=$(sed -n "s/^; final $kind //p" "${old[2]}")
    holds old ".case.gas.collision_number == 5 and (.boundaries.left.heat_flux / $final - 1 | fabs) < 1e-4"
done
expect 2 "${old[@]}" --set time.end=steady --set gas.bulk_viscosity_ratio=0.8
printed "belongs to another case"
