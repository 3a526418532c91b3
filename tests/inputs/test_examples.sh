#!/usr/bin/env bash
# `esbgk init` writes every shipped example, and each runs, cut short to three steps.
# shellcheck source=tests/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/../shell.sh"

for example in "$ESBGK_SOURCE"/verification/examples/*.ini; do
    name=$(basename "$example" .ini)
    expect 0 "$ESBGK" init --list
    printed "$name  "
    expect 0 "$ESBGK" init "$name.ini" --example "$name"
    cmp "$name.ini" "$example"
    expect 0 "$ESBGK" run "$name.ini" --out "$name" --set time.step=1e-11 --set time.end=3e-11
    expect 0 jq -e '.steps == 3' "$name/summary.json"
done

# The starting case runs as it is, without a warning, and so do the keys that it shows in comments.
expect 0 "$ESBGK" init
expect 0 "$ESBGK" run case.ini --out plain
! grep -i warning printed || fail "the starting case warns"
expect 0 jq -e .converged plain/summary.json
sed -E 's/^; (\[|[a-z_]+ = )/\1/' case.ini >all-keys.ini
expect 0 "$ESBGK" run all-keys.ini --out all-keys --set time.end=1e-8
diff <(jq .case.gas plain/summary.json) <(jq .case.gas all-keys/summary.json)

# A user's file is never lost.
echo mine >case.ini
expect 2 "$ESBGK" init
printed "case.ini exists"
[ "$(cat case.ini)" = mine ] || fail "the file was replaced"
expect 0 "$ESBGK" init --force
"$ESBGK" init - | cmp - case.ini
expect 2 "$ESBGK" init plain --force
expect 2 "$ESBGK" init other.ini --example absent
printed "no example is called 'absent'"
