#!/usr/bin/env bash
# esbgk reference: a user's channel, the table of the paper's, and what it refuses.
# shellcheck source=tests/shell.sh
source "$(dirname "$0")/../shell.sh"
examples=$ESBGK_SOURCE/verification/examples

expect 0 "$ESBGK" reference "$examples/channel.ini" --out one
printed 'left.heat_flux'
grep -q '^left.heat_flux,-4962.5' one/fluxes.csv || fail "the flux is not that of channel-exact.csv"
[ "$(wc -l <one/fields.csv)" -eq 53 ] || fail "fields.csv lacks a row for each cell"

# The same channel along y, away from the origin, has the same fields.
cat >turned.ini <<'END'
[gas]
preset = hydrogen
[domain]
length_x = 2e-3
length_y = 1e-3
origin_y = 5
cells_x = 1
cells_y = 52
[initial]
pressure = 29.24
temperature = 273.15
[boundary.bottom]
type = wall
temperature = 238.15
[boundary.top]
type = wall
temperature = 308.15
[time]
end = steady
END
expect 0 "$ESBGK" reference turned.ini --out two
paste -d, one/fields.csv two/fields.csv |
    awk -F, 'NR > 1 && (($6 - $18)^2 > 1e-12 || ($11 - $24)^2 > 1e-10) { exit 1 }' ||
    fail "the channel along y differs"

"$ESBGK" reference --table >table.csv
shipped=$ESBGK_SOURCE/reference-data/channel/channel-exact.csv
cmp <(cut -d, -f1-3 table.csv) <(cut -d, -f1-3 "$shipped") || fail "the table has other rows"
paste -d, table.csv "$shipped" |
    awk -F, 'NR > 1 { for (i = 4; i <= 8; i++) if (($i - $(i + 8))^2 > (1e-4 * $i)^2) exit 1 }' ||
    fail "the table has other numbers"

expect 2 "$ESBGK" reference "$examples/orifice.ini"
printed 'not a channel'
expect 2 "$ESBGK" reference "$examples/channel.ini" --set force.acceleration_x=1
printed 'across the gap'
expect 2 "$ESBGK" reference "$examples/channel.ini" --set initial.pressure=1e7
printed 'rarefaction parameter'
expect 2 "$ESBGK" reference
expect 2 "$ESBGK" reference --table "$examples/channel.ini"
