#!/usr/bin/env bash
# A user's figure files: formulas, data with units, differences, profiles, maps and the style.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
unset ESBGK_CACHE

# point FIGURE PANEL SERIES CONDITION: some point of the series meets the awk condition.
point() {
    awk -F, -v panel="$2" -v series="$3" 'function near(a, b, by) { return a - b < by && b - a < by }
        $1 == panel && $9 == series { x = $2; y = $3; bar = $5 - $3; value = $6; good += ('"$4"') }
        END { exit !good }' "results/figures/$1.csv" || fail "$1, panel $2, $3: no point has $4"
}

# The converged flux of ES-BGK is known at 29.24 Pa. These data are 25% above it.
exact=$(awk -F, '$1 == "fourier" && $2 == "esbgk" && $3 == 29.24 { print $5 }' \
    "$ESBGK_SOURCE/reference-data/channel/channel-exact.csv")
awk -v q="$exact" 'BEGIN { print "p (mbar);q (kW/m2);error (%);rig"; print "0.2924;" 1.25 * q / 1000 ";4;A"
    print "9;-12;4;B" }' >measured.csv
expect 0 "$ESBGK" init channel.ini --example channel
cat >flux.ini <<'END'
[figure]
format_version = 1
case = channel.ini
domain.cells_x = 24
vary initial.pressure = 0.001 mbar : 2 mbar : 8 : log
vary model.type = bgk, esbgk
x = knudsen

[panel.ratio]
y = left.heat_flux / free_molecular.heat_flux

[panel.difference]
like = ratio
difference = measured

[data.measured]
file = measured.csv
END
expect 0 "$ESBGK" figures flux.ini
printed "the column 'rig' is not used"
# A monatomic model carries two thirds of the free-molecular flux of a diatomic gas.
point flux 1 BGK 'near(x, 111.28, 0.01) && near(y, 2 / 3, 0.005)'
point flux 1 Measured 'near(x, 0.38057, 1e-4) && near(bar / y, 0.04, 1e-6)'
point flux 2 ES-BGK 'near(x, 0.38057, 1e-4) && near(y, -20, 0.3)'
grep -qF "'q/q_{fm}'" results/figures/flux.gp || fail "the ordinate has no symbols"
grep -q "beyond the other curve" results/figures/flux.tex || fail "a point is left out in silence"
! grep -q "Under-resolved" results/figures/flux.gp || fail "a resolved figure is marked"

# The table's layout: a row for each curve, and columns that are renamed or put first.
sed 's/^x = knudsen/table_headings = Model, Dense = 200 Pa, absent\ntable_row = {curve}\ntable_column = {x} Pa/
    /^.panel.difference/,$d' flux.ini >turned.ini
expect 0 "$ESBGK" figures turned.ini
printed "no column 'absent'"
grep -q '^Model,Dense,0.1 Pa,' results/figures/turned-table.csv || fail "wrong headings"
grep -q '^ES-BGK,0\.1[01][0-9]*,0\.66' results/figures/turned-table.csv || fail "no row for ES-BGK"

# A loaded model joins the list, and the other runs come from the cache.
expect 0 "$ESBGK" init --model mine
expect 0 "$ESBGK" init --style
sed -i 's/#0072B2/#123456/' style.gp
XDG_CACHE_HOME=$scratch/models expect 0 "$ESBGK" figures flux.ini --model-file mine.c --style style.gp
printed "32 cached, 16 to make"
grep -qi 'rgb( *18, *52, *86)\|#123456' results/figures/flux.svg || fail "the style is not used"

# A gas at rest presses on every face of a block with its own pressure. The last panel has a shock,
# on a grid that is far too coarse.
cat >box.ini <<'END'
[gas]
preset = argon
[domain]
length_x = 4 mm
length_y = 4 mm
cells_x = 8
cells_y = 8
[velocity]
points = 8
[initial]
pressure = 1
temperature = 300
[boundary.left]
type = wall
temperature = 300
[boundary.right]
type = wall
temperature = 300
[solid.my-block]
x_min = 1 mm
x_max = 2 mm
y_min = 1 mm
y_max = 3 mm
temperature = 300
[probe.slant]
x_start = 2 mm
y_start = 0
x_end = 4 mm
y_end = 1.5 mm
points = 6
[time]
end = 2 us
[output]
snapshots = 1 us
END
cat >fields.ini <<'END'
[figure]
format_version = 1
case = box.ini
vary initial.pressure = 1, 3

[panel.wall]
along = solid.my-block
y = pressure
y_unit = mbar

[panel.probe]
along = probe.slant
y = pressure / initial.pressure

[panel.map]
colour = pressure
difference = 1

[panel.later]
initial.pressure = x < 2e-3 ? 10 : 1
vary time = 1 us
along = x
y = velocity_x
END
expect 0 "$ESBGK" figures fields.ini
point fields 1 'p_0 = 3 Pa' 'near(x, 5.75, 1e-9) && near(y, 0.03, 1e-4)'
point fields 2 'p_0 = 3 Pa' 'near(x, 2.5, 1e-9) && near(y, 1, 3e-3)'
point fields 3 'Difference from p_0 = 1 Pa (Pa)' 'near(value, 2, 0.01)'
grep -q "Under-resolved" results/figures/fields.svg || fail "the picture hides its coarse grid"
grep -q 'id="flux"' results/figures/index.html || fail "the gallery lost the earlier figure"

grep -q "eval difference_palette" results/figures/fields.gp || fail "a difference hides its sign"

# One symbol, and one key of the legend, has one meaning.
cat >keys.ini <<'END'
[figure]
format_version = 1
case = channel.ini
domain.cells_x = 8
tolerance = none
[panel.models]
vary initial.pressure = 0.1, 10
vary model.type = bgk, esbgk
y = left.heat_flux
y_axis = log
overlay = rig
[panel.difference]
like = models
difference = rig
relative = no
[panel.absent]
like = models
y = mean.temperature_vibrational
y_axis =
overlay = none
vary model.type = bgk, polyatomic-esbgk
[panel.pressures]
vary initial.pressure = 0.1, 10
along = x
y = temperature / boundary.right.temperature
overlay = none
[panel.wall]
like = pressures
vary initial.pressure = 1 : 8 : 8
along = left
y = heat_flux / left.heat_flux
[panel.both]
like = pressures
vary model.type = bgk, esbgk
y = density / initial.density
overlay = level, other
[data.rig]
file = rig.csv
mark = line
[line.level]
y = 1
mark = dotted
[line.other]
y = 2
END
printf 'p (Pa),q (W/m2)\n0,-1\n0.1,-20\n10,1500\n' >rig.csv
expect 0 "$ESBGK" figures keys.ini
grep -qF "'T/T_{right}'" results/figures/keys.gp || fail "the wall's temperature has no subscript"
grep -qF "'q/q_{left}'" results/figures/keys.gp || fail "two fluxes have one symbol"
sed -n 's/^ *plot NaN \(with .*\) title .*/\1/p' results/figures/keys.gp >pens
[[ $(wc -l <pens) -gt 10 && -z $(sort pens | uniq -d) ]] || fail "keys are alike: $(cat pens)"
[ "$(grep -c 'linestyle [12] pointtype extra_symbol' pens)" -eq 4 ] || fail "a model lost its dash"
for remark in "1 point opposite in sign" "1 point at or below zero" "BGK has 2 points without"; do
    printed "$remark"
    grep -q "$remark" results/figures/keys.tex || fail "the caption lacks '$remark'"
done
point keys 2 BGK 'x == 0.1 && near(y, -1.44, 0.1)'
point keys 2 BGK 'x == 10 && y < -2500'

# refused SED_SCRIPT MESSAGE: bad input is named, before any run.
refused() {
    sed "$1" flux.ini >bad.ini
    expect 2 "$ESBGK" figures bad.ini --cache unused
    printed "$2"
    [ ! -e unused ] || fail "refused too late: $1"
}
refused 's/version = 1/version = 2/' "format_version = 1"
refused 's/^like/lik/' "bad.ini:13: panel.difference.lik: unknown key; did you mean 'like'"
refused 's/^like = ratio/like = difference/' "in a circle"
refused 's/panel.ratio/plot.ratio/' "the sections are"
refused 's/knudsen/knutsen/' "'knutsen' is unknown"
refused 's/= knudsen/= knudsen */' "malformed"
refused 's/cells_x = 24/cels_x = 24/' "cels_x"
refused 's/= knudsen/&\ny_unit = kPa/' "wrong dimension"
refused 's/difference = measured/difference = rykov/' "neither an overlay"
refused 's/= knudsen/&\noverlay = other/' "no data or line called 'other'"
refused 's/= knudsen/&\ntitle = {size}/' "'size' is unknown"
refused 's/= knudsen/&\nvary time = 1 us/' "no snapshot"
refused 's/^file.*/&\nrows = rig = C/' "no row of measured.csv"
refused 's/measured.csv/absent.csv/' "absent.csv"
refused 's/= knudsen/&\ntable_row = {curve}/' "table_headings must give"
refused 's/= knudsen/&\ntable_column = {size}/' "'size' is unknown"
refused 's/^like.*/&\ntable_row = {x}/' "equally many cells"
refused '/^vary/d' "needs a line 'vary"
cp flux.ini measured.ini
expect 2 "$ESBGK" figures measured.ini --out .
printed "would replace measured.csv"
expect 2 "$ESBGK" figures flux.ini --style absent.gp
