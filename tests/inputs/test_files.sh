#!/usr/bin/env bash
# A case finds its viscosity table beside it, and neither reader follows the locale.
# shellcheck source=tests/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/../shell.sh"

folder="my 'gas' \$(x) é"
mkdir "$folder"
printf 'Nitrogen\r\nT (K);mu (Pa s)\r\n200;1,29E-05\r\n300;1,79E-05\r\n' >"$folder/mu table.csv"
"$ESBGK" init - | sed 's/^preset.*/&\nviscosity_table = mu table.csv/; s/^pressure.*/pressure = 2.5 * 4.5/' \
    >"$folder/case.ini"
expect 0 "$ESBGK" run "$folder/case.ini" --out plain
expect 0 jq -e '.case.gas.viscosity_table == [200, 1.29e-5, 300, 1.79e-5]' plain/summary.json
expect 0 jq -e '.case.initial.pressure == 11.25' plain/summary.json

printf 'T,mu\n200,1e-5\n300,18 uPa s\n' >faulty.csv
expect 2 "$ESBGK" run "$folder/case.ini" --set gas.viscosity_table=faulty.csv
printed "faulty.csv:3: column mu: '18 uPa s' has a unit"

# A locale of decimal commas, and nothing else: localedef warns of the rest, and exits 1.
printf '%s\n' LC_NUMERIC 'decimal_point ","' 'thousands_sep "."' 'grouping 3' 'END LC_NUMERIC' >comma.def
mkdir locales
localedef -c -i ./comma.def locales/comma >/dev/null 2>&1 || true
in_commas=(env -u LC_ALL "LOCPATH=$PWD/locales" LC_NUMERIC=comma)
[ "$("${in_commas[@]}" locale decimal_point 2>/dev/null)" = , ] || skip "no locale can be made here"
expect 0 "${in_commas[@]}" "$ESBGK" run "$folder/case.ini" --out commas
cmp plain/fields.csv commas/fields.csv
