#!/usr/bin/env bash
# Checks written as files: they pass, fail and are refused for the right reasons.
# shellcheck source=tests/shell.sh
source "$(dirname "$0")/../shell.sh"

mkdir "my checks"
cp "$ESBGK_SOURCE/verification/examples/channel.ini" "my checks"
expect 0 "$ESBGK" reference "my checks/channel.ini" --out "my checks/exact"

# write_check QUANTITY TABLE LINE...
write_check() {
    printf '%b' "$2" >"my checks/data.csv"
    printf '%s\n' '[check]' 'case = channel.ini' "quantity = $1" 'reference = data.csv' \
        'reason = For a test.' "${@:3}" >"my checks/mine.check"
}
verify() {
    expect "$1" "$ESBGK" verify --checks "my checks" --only user/mine
}

write_check temperature "$(cat "my checks/exact/fields.csv")" 'tolerance = 0,1 %'
verify 0
grep -q '"user/mine"' results/verify/results.json || fail "results.json lacks the check"
grep -q 'user/mine' results/verify/index.html || fail "the report lacks the check"

# Rows vary the case; one is 2% off, unless its uncertainty covers that; one has no value.
write_check left.heat_flux 'initial.pressure;heat_flux\n4,41;-1224,96\n29,24;-5062\n1;\n' \
    'tolerance = 0.01'
verify 1
printed 'worst of 2: line 3'
printed "--checks 'my checks' --only user/mine"
write_check left.heat_flux 'initial.pressure,q,dq\n29.24,-5062,30\n' 'tolerance = 0.01' \
    'column = q' 'uncertainty = dq' 'coverage_factor = 2'
verify 0
write_check right.heat_flux 'heat_flux\n-2874.91\n' 'tolerance = 2' 'metric = absolute' \
    'model.type = bgk'
verify 0

# The second row adds a solid before the measured one. The first must still get its force, of about
# a millinewton a metre.
cp "$ESBGK_SOURCE/tests/run/plate.ini" "my checks"
columns=$(printf 'solid.%s,' {a,b}.{x_min,x_max,y_min,y_max,temperature})
a=5e-6,10e-6,0,5e-6,300 b=45e-6,50e-6,0,5e-6,300
write_check b.force_x "${columns}force_x\n,,,,,$b,1e-3\n$a,$b,1e-3\n" 'tolerance = 90%'
sed -i s/channel.ini/plate.ini/ "my checks/mine.check"
verify 0

expect 0 "$ESBGK" verify --list
printed user/argon-heat-flux

refused() {
    write_check "${@:2}"
    verify 2
    printed "$1"
}
table='x,temperature\n5e-4,273\n'
refused "needs a 'tolerance'" temperature "$table"
refused "did you mean 'tolerance'" temperature "$table" 'tolerence = 1'
refused 'is negative' temperature "$table" 'tolerance = -1'
refused "'percent' is not" temperature "$table" 'tolerance = 1' 'metric = percent'
refused "did you mean 'temperature'" temprature 'x,temprature\n0,1\n' 'tolerance = 1'
refused 'not periodic' top.heat_flux 'heat_flux\n1\n' 'tolerance = 1'
refused 'density' density "$table" 'tolerance = 1'
refused 'data.csv:2: x = 0.5 m is outside' temperature 'x,temperature\n0.5,273\n' 'tolerance = 1'
refused 'use metric = absolute' velocity_y 'x,velocity_y\n0,0\n' 'tolerance = 1'
refused 'holds no number' temperature 'x,temperature\n0,\n' 'tolerance = 1'
refused 'data.csv:2' left.heat_flux 'gas.prandtl,heat_flux\n0.1,1\n' 'tolerance = 1'
mkdir empty
expect 2 "$ESBGK" verify --checks empty
expect 2 "$ESBGK" verify --checks absent.check
