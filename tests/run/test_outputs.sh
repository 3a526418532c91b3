#!/usr/bin/env bash
# What the gate's checks of `esbgk run` leave out: gnuplot, another reader of XML, and odd names.
# shellcheck source=tests/run/common.sh
. "$(dirname "$0")/common.sh"

# A steady channel, on default settings.
expect 0 "$ESBGK" run channel.ini
[ -s results/channel/quick-look.png ] || fail "no picture"
holds results/channel '.converged and .warnings == []'

# Snapshots, probes and a moving solid, in a folder with an awkward name.
out="it's \"here\" \`now\`"
expect 0 "$ESBGK" run plate.ini --out "$out" "${moving[@]}" --set output.snapshots="0, 1e-8, 5e-8"
[ -s "$out/quick-look.png" ] || fail "no picture"
[ "$(xmllint --xpath 'count(//DataSet)' "$out/snapshots.pvd")" = 3 ] || fail "not three snapshots"
last=$(xmllint --xpath 'string(//DataSet[3]/@file)' "$out/snapshots.pvd")
cmp "$out/$last" "$out/fields.vti"
cmp "$out/snapshots/axis_000000100.csv" "$out/probes/axis.csv"

expect 2 "${plate[@]}" --set time.end=1e30
printed "would take 2e+39 steps"

# Where nothing flows through an inlet, the mass still balances.
expect 0 "${plate[@]}" "${steady[@]}" --out still --set boundary.right.type=specular \
    --set boundary.right.pressure= --set solid.plate.temperature=300

# The summary keeps every warning that was printed, also where the file's name is not UTF-8.
cp plate.ini $'pl\xE4te.ini'
expect 0 "$ESBGK" run $'pl\xE4te.ini' --out warned --no-picture --set time.end=1e-9 \
    --set boundary.top.pressure=1 --set velocity.max=1500
holds warned "(.warnings | length) == $(grep -ac '^warning: ' printed)"
holds warned '.warnings | any(test("pläte.ini.*has no effect")) and any(test("velocity"))'
