#!/usr/bin/env bash
# A script written for the files of release 0.1.0 finds the same quantities in today's figures and
# sweeps. release/README.md describes the data. With an argument, writes them there instead.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
released=$ESBGK_SOURCE/tests/figures/release
channel=$ESBGK_SOURCE/verification/examples/channel.ini

expect 0 "$ESBGK" figures --out figures
expect 0 "$ESBGK" sweep "$channel" --out models --vary initial.pressure=0.1:500:3:log \
    --vary model.type=esbgk,polyatomic-esbgk \
    --reference "$ESBGK_SOURCE/reference-data/channel/dsmc-channel-fluxes.csv"
expect 0 "$ESBGK" sweep "$channel" --out lengths --vary domain.length_x=1e-3,2e-3 \
    --vary initial.pressure=1,2.0 --quantity Left.Heat_Flux --quantity max.density
expect 0 "$ESBGK" sweep "$channel" --out names --vary model.type=bgk,esbgk

# A line for each run of rows with one panel, series and name, with its greatest x, y and value.
list_series() {
    awk -F, 'function size(v) { return v == "NaN" ? 0 : v < 0 ? -v : v + 0 }
        function finish() { if (last) printf "%s\t%.3g\t%.3g\t%.3g\n", last, most[2], most[3], most[6] }
        { text = $0; for (k = 0; k < 8; k++) sub(/^[^,]*,/, "", text); key = FILENAME " " $1 " " text }
        FNR == 1 { key = FILENAME " " $0 }
        key != last { finish(); last = key; split("", most) }
        FNR > 1 && $9 != "" && FILENAME !~ /cost/ { # a name has no values, and a cost is a time
            for (k = 2; k <= 6; k++) if (size($k) > most[k]) most[k] = size($k) }
        END { finish() }' "$@"
}

mkdir found
export LC_ALL=C
printf '%s\n' {figures,models}/* >found/files.txt
{
    grep -o 'label{[^}]*}' {figures,models}/*.tex
    for record in figures/fluxes.json models/sweep.json; do
        grep -o '^ \{1,6\}"[a-z_]*":' "$record" | sort -u | sed "s|^|$record|"
    done
} >found/names.txt
for script in {figures,models,lengths,names}/*.gp; do
    [[ $script == *animation* ]] || list_series "${script%.gp}.csv"
done >found/series.txt
for table in {figures,models,lengths,names}/*-table.csv; do
    sed "s|^|$table,|" "$table"
done >found/tables.csv
head -n 1 models/runs.csv >found/runs.csv
if [ $# -gt 0 ]; then
    cp found/* "$1"
    exit
fi

for list in files.txt names.txt; do
    ! grep -vxFf "found/$list" "$released/$list" || fail "the lines above are lost from $list"
done
[[ $(cat found/runs.csv) == "$(cat "$released/runs.csv")"* ]] || fail "runs.csv has other columns"

# The released series come in their order, perhaps with new ones between. A factor of two in size
# is no change of resolution, but one of unit or of meaning.
awk -F'\t' 'NR == FNR { wanted[++count] = $0; next }
    { split(wanted[met + 1], old) }
    $1 == old[1] { met++; for (k = 2; k <= 4; k++) if ($k > 2 * old[k] || $k < old[k] / 2) bad = bad "\n" $0 }
    END { if (met < count) bad = bad "\nmissing: " wanted[met + 1]; print bad; exit bad != "" }' \
    "$released/series.txt" found/series.txt || fail "the series above have changed"

# Each released cell is in its row and column. A number is within 5% and its last printed digit.
awk -F, 'function same(old, new,    digits) {
        if (old !~ /^-?[0-9.]+(e[-+][0-9]+)?$/ || new == "") return old == new
        digits = old ~ /\./ && old !~ /e/ ? length(old) - index(old, ".") : 99
        return (new - old) ^ 2 <= (0.05 * (old < 0 ? -old : old) + 10 ^ -digits) ^ 2 }
    NR == FNR { today[$1, ++rows[$1]] = $0; next }
    { split(today[$1, ++row[$1]], cell)
      for (k = 2; k <= NF; k++) {
          if (row[$1] == 1) heading[k] = $k
          is_cost = row[$1] > 1 && heading[k] ~ /^(Steps|CPU time)/
          if (!is_cost && !same($k, cell[k])) { print $0 "\n" today[$1, row[$1]]; bad = 1; break } } }
    END { exit bad }' found/tables.csv "$released/tables.csv" || fail "the rows above have changed"
