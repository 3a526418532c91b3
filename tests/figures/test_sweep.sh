#!/usr/bin/env bash
# A user's sweep: its table, its reference data, and its refusals.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
unset ESBGK_CACHE

case_file="my \`touch ran\` 100% <b>_{&}#.ini"
iconv -t UTF-16 "$ESBGK_SOURCE/verification/examples/channel.ini" >"$case_file"
sweep=("$ESBGK" sweep "$case_file" --set domain.cells_x=16)
dsmc=$(find "$ESBGK_SOURCE/reference-data/channel" -name '*dsmc*flux*.csv')

expect 0 "${sweep[@]}" --vary model.type=bgk,esbgk --vary initial.pressure=0.1:500:3:log \
    --quantity left.heat_flux --quantity max.temperature --reference "$dsmc"
[ -z "$(find . -name ran)" ] || fail "the file's name was run"
! grep -q '<b>' results/sweep/index.html || fail "the file's name became HTML"
[ "$(wc -l <results/sweep/runs.csv)" -eq 7 ] || fail "not six runs"
# The converged BGK flux at 0.1 Pa is -21.4397 W/m^2; DSMC has -32.14 +- 0.03.
grep -q '^0.1,bgk,-21.4' results/sweep/runs.csv || fail "wrong flux: $(cat results/sweep/runs.csv)"
grep -q '^1,0.1,32.14,32.11,32.17' results/sweep/sweep.csv || fail "no reference point"
if command -v pdflatex >/dev/null; then
    (cd results/sweep && expect 0 pdflatex -halt-on-error -interaction=nonstopmode figures.tex)
fi

printf 'My data\r\np;q\r\n0,1;-20,5\r\n' >mine.csv
expect 2 "${sweep[@]}" --vary initial.pressure=0.1,0.2 --reference mine.csv
printed "--columns"
expect 0 "${sweep[@]}" --vary initial.pressure=0.1,0.2 --reference mine.csv --columns p,q
grep -q '^1,0.1,-20.5,' results/sweep/sweep.csv || fail "no point from the named columns"

expect 0 "${sweep[@]}" --vary model.type=bgk,esbgk --vary gas.preset=argon,helium
printed "varying gas.preset changes nothing"
! grep "varying model.type" printed || fail "the model does change the result"
expect 0 "${sweep[@]}" --vary boundary.left.velocity_y,boundary.right.velocity_y=10,20
grep -q shear_stress results/sweep/sweep-table.csv || fail "a sliding wall should plot its stress"

# Values may have units; the table is in SI. A bar covers the distance to the converged flux.
expect 0 "$ESBGK" sweep "$ESBGK_SOURCE/verification/examples/channel.ini" --out bars --error-bars \
    --set domain.cells_x=8 --vary 'initial.pressure=0.2924 mbar,11.35'
printed "those without one are SI"
grep -q '^29.24,' bars/runs.csv || fail "the pressure is not in Pa: $(cat bars/runs.csv)"
exact=$(awk -F, '$1 == "fourier" && $2 == "polyatomic-esbgk" && $3 == 29.24 { print $5 }' \
    "$ESBGK_SOURCE/reference-data/channel/channel-exact.csv")
awk -F, -v exact="$exact" '$2 == 29.24 { good = $4 < exact && exact < $5 && $5 - $4 < -0.05 * exact }
    END { exit !good }' bars/sweep.csv || fail "the bar misses $exact: $(cat bars/sweep.csv)"

# Bad input stops all runs, and leaves the last results alone.
refused() {
    local message=$1
    shift
    expect 2 "${sweep[@]}" "$@" --cache unused
    printed "$message"
    [[ ! -e unused && -e results/sweep/sweep.pdf ]] || fail "refused too late: $*"
}
refused "needs --vary"
refused "pressure" --vary initial.presure=1,2
refused "gas.prandtl = 0.1" --vary gas.prandtl=0.7,0.1
refused "varied twice" --vary initial.pressure=1,2 --vary initial.pressure=3
refused "at most 4096" --vary initial.pressure=1:2:100 --vary initial.temperature=200:300:100
refused "left.heat_flux" --vary initial.pressure=1,2 --quantity heat
refused "absent.csv" --vary initial.pressure=1,2 --reference absent.csv

# With the models along an axis, no one of them names the points.
expect 0 "${sweep[@]}" --vary model.type=bgk,esbgk --out named
! grep -q " title " named/sweep.gp || fail "the legend gives all points to one model"
