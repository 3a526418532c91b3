#!/usr/bin/env bash
# No folder reaches back: each calls only those that the table of docs/architecture.md allows it.
# The calls are read from the object files, so an `extern` does not get past.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"

# From the rows "| `folder/` | its job | `folder`, `folder` | libraries |".
read_rules() {
    awk -F '|' '$2 ~ /^ `[a-z\/-]+\/` $/ {
        sub(/verification\//, "", $2)
        row = $2 $4
        gsub(/[`,\/]/, "", row)
        print "may" row
    }' "$ESBGK_SOURCE/docs/architecture.md"
}

# Prints "SOURCE OBJECT" for the product, from the build's list of compilations.
objects() {
    jq -r '.[] | [.file, .directory + "/" + (.command | capture(" -o (?<o>[^ ]+)").o)] | @tsv' \
        "$ESBGK_BUILD/compile_commands.json"
}

read_symbols() {
    local source object folder
    while IFS=$'\t' read -r source object; do
        [[ $source != "$ESBGK_BUILD"/* && -f $object ]] || continue
        source=${source#"$ESBGK_SOURCE"/}
        folder=${source#verification/}
        nm -gP "$object" | awk -v folder="${folder%%/*}" -v file="$source" \
            '{ print ($2 == "U" ? "uses" : "has"), folder, $1, file }'
    done < <(objects) | grep -v '^[a-z]* tests '
}

judge() {
    awk -f "$ESBGK_SOURCE/tests/layout/layers.awk" rules "$@"
}

read_rules >rules
read_symbols | grep -v ' esbgk_fail ' >symbols # any folder may word an error
expect 0 judge symbols

echo "uses theory esbgk_viscosity planted.c" >planted
expect 1 judge symbols planted
printed "planted.c uses esbgk_viscosity of kernel"

# The kernel opens no file, prints nothing, never exits and knows no MPI.
forbidden='^(f?open(64)?|_*v?f?printf(_chk)?|f?puts|f?write|std(out|err)|getenv|_?exit|abort|__assert_fail|P?MPI_.*)$'
found=$(awk -v names="$forbidden" '$1 == "uses" && $2 == "kernel" && $3 ~ names' symbols)
[ -z "$found" ] || fail "the kernel $found"
