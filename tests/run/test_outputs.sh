#!/usr/bin/env bash
# What `esbgk run` writes and says, and its exit status.
# shellcheck source=tests/run/common.sh
. "$(dirname "$0")/common.sh"

columns=x,y,density,velocity_x,velocity_y,temperature,temperature_translational
columns+=,temperature_internal,pressure,shear_stress,heat_flux_x,heat_flux_y

# A steady channel, on default settings.
expect 0 "$ESBGK" run channel.ini
printed "Memory: "
printed "Steady after"
[ "$(head -n 1 results/channel/fields.csv)" = "$columns" ] || fail "wrong columns"
[ "$(wc -l <results/channel/fields.csv)" -eq 53 ] || fail "not a row per cell"
[ -s results/channel/quick-look.png ] || fail "no picture"
holds results/channel '.format_version == 1 and .converged and .finished and .steps > 0 and .time > 0'
holds results/channel '(.mass_drift | fabs) < 1e-10 and .case.gas.prandtl == 0.69 and .warnings == []'
holds results/channel '.boundaries | .left.heat_flux < 0 and (.left.mass_flow | fabs) < 1e-15
    and (.left.heat_flux / .right.heat_flux - 1 | fabs) < 1e-4 and (.top | has("shear_stress"))'

# Snapshots, probes and a moving solid, in a folder with an awkward name.
out="it's \"here\" \`now\`"
expect 0 "$ESBGK" run plate.ini --out "$out" "${moving[@]}" --set output.snapshots="0, 1e-8, 5e-8"
printed "Moving solids removed"
[ -s "$out/quick-look.png" ] || fail "no picture"
holds "$out" '.steps == 100 and .finished and .mass_covered > 0 and .mass_uncovered > 0'
holds "$out" '.solids.plate.force_x > 0 and .solids.plate.heat_rate < 0'
[ "$(xmllint --xpath 'count(//DataSet)' "$out/snapshots.pvd")" = 3 ] || fail "not three snapshots"
last=$(xmllint --xpath 'string(//DataSet[3]/@file)' "$out/snapshots.pvd")
cmp "$out/$last" "$out/fields.vti"
cmp "$out/snapshots/axis_000000100.csv" "$out/probes/axis.csv"
[ "$(wc -l <"$out/history.csv")" -eq 102 ] || fail "not a row of history per step"

# A new run leaves nothing of the old one. Solid cells and probe points have no rows.
expect 0 "${plate[@]}" --out "$out"
[ -z "$(find "$out" -name 'quick-look*' -o -name '*.pvd' -o -name '*_000*' -o -name '*previous*')" ] ||
    fail "old files remain"
[ "$(wc -l <"$out/fields.csv")" -eq $((1 + 24 * 8 - 4 * 4)) ] || fail "not a row per gas cell"
[ "$(wc -l <"$out/probes/axis.csv")" -eq $((1 + 25 - 3)) ] || fail "wrong probe points"

# Bad input costs no earlier result.
expect 2 "${plate[@]}" --out "$out" --set gas.prandtl=-1
printed "gas.prandtl"
expect 2 "${plate[@]}" --out "$out" --set domain.cells_x=20000 --set domain.cells_y=2000 \
    --set velocity.points=64 --set time.step=1e-13 --set initial.pressure=3000
printed "TB of memory"
holds "$out" '.finished'
expect 2 "${plate[@]}" --set time.end=1e30
printed "would take 2e+39 steps"
expect 2 "${plate[@]}" --threads 0
expect 2 "${plate[@]}" --out plate.ini/below
expect 2 "$ESBGK" run missing.ini

# Open boundaries: the residual alone does not make a run steady.
expect 0 "${plate[@]}" "${steady[@]}" --out open --set steady.tolerance=0.1 --set steady.mass_balance=1e-5
holds open '.converged and (.boundaries | .left.mass_flow / .right.mass_flow - 1 | fabs) < 1.01e-5'
expect 0 "${plate[@]}" "${steady[@]}" --out still --set boundary.right.type=specular \
    --set boundary.right.pressure= --set solid.plate.temperature=300
expect 1 "${plate[@]}" "${steady[@]}" --out open --set steady.max_steps=10
printed "no steady state after"
holds open '(.converged or .finished | not) and .steady.error > 1e-5'

expect 0 "${plate[@]}" --out reversed --set boundary.right.pressure=6000 --set time.end=2e-7
printed "warning: plate.ini:"
printed "the flow is reversed"
holds reversed '.boundaries.right.reversed_faces > 0 and (.warnings | length) > 0'

# The summary keeps every warning that was printed, also where the file's name is not UTF-8.
cp plate.ini $'pl\xE4te.ini'
expect 0 "$ESBGK" run $'pl\xE4te.ini' --out warned --no-picture --set time.end=1e-9 \
    --set boundary.top.pressure=1 --set velocity.max=1500
holds warned "(.warnings | length) == $(grep -ac '^warning: ' printed)"
holds warned '.warnings | any(test("pläte.ini.*has no effect")) and any(test("velocity"))'

# A force drives the gas off its velocity grid.
expect 1 "$ESBGK" run channel.ini --set force.acceleration_y=1e13 --set time.end=1e-5 \
    --set velocity.max=4000
printed "esbgk: "
[ ! -e results/channel/summary.json ] || fail "a summary outlived a blow-up"
