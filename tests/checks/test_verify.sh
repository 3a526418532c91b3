#!/usr/bin/env bash
# esbgk verify as its users call it, on a few quick checks.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"

some=(--only solver/blow-up --only 'steady/mass/order-2/*')
odd="it's a \`touch ran\` \"folder\"/below"
expect 0 "$ESBGK" verify "${some[@]}" --threads 1 --out "$odd"
printed "PASSED: "
printed "1 did not apply"
[ ! -e ran ] || fail "a folder's name was run"
grep '  pass$' printed >one-thread
jq -e '.format_version == 1 and .passed and .partial and .skipped[0].reason != null' \
    "$odd/results.json" >/dev/null || fail "results.json is wrong"
xmllint --noout "$odd/junit.xml"
grep -q 'Gas enters and leaves' "$odd/index.html" || fail "the report does not say what did not apply"

expect 0 "$ESBGK" verify "${some[@]}" --threads 4
cmp "$odd/results.json" results/verify/results.json || fail "the results depend on the threads"
grep '  pass$' printed | cmp - one-thread || fail "the table depends on the threads"

expect 0 "$ESBGK" verify "${some[@]}" --list --out unused
[ ! -e unused ] || fail "--list wrote a report"
cmp <(cut -d' ' -f1 printed) <(cut -d' ' -f1 one-thread) || fail "--list and the run disagree"

for released in published/{couette,heat-flux}/delta-1 relaxation/declared-theory{,/esbgk} \
    couette/dsmc-{flux/shakhov/500Pa,profiles/shakhov} fourier/{dsmc-profiles/{bgk,shakhov},monatomic-miss/shakhov}; do
    expect 0 "$ESBGK" verify --list --only "$released"
    printed "$released has been replaced by"
done

expect 2 "$ESBGK" verify --only 'no/such*'
printed "no check of the gate tier matches 'no/such*'"
expect 2 "$ESBGK" verify --changed kernel/src/gas.c
printed "needs --fail-fast"
expect 0 "$ESBGK" verify --only structure/grid-and-clock --only solids/jump --fail-fast --no-page \
    --changed kernel/src/solver/solids.c --out brief
[ ! -e brief/index.html ] || fail "--no-page wrote a page"
grep '  pass$' printed | head -1 | grep -q solids/jump || fail "the changed file's check is not first"
jq -e '.claims == 2 and .diagnosis == null and (.commit, .compiler, .processor | length > 0)' \
    brief/results.json >/dev/null || fail "results.json does not count claims, or name its build"
expect 2 "$ESBGK" verify --tier nightly
expect 2 "$ESBGK" verify "${some[@]}" --out one-thread/below
printed "one-thread/below"

expect 1 env PATH=/nowhere "$ESBGK" verify "${some[@]}" --out bare
printed "cannot run gnuplot"
grep -q 'The figure is missing' bare/index.html || fail "no report without gnuplot"

# The script behind each check's CTest test.
verdict=$ESBGK_SOURCE/tests/checks/verdict.sh
printf '%s\n' heading 'a/b 1 1 0 1 pass' 'a/bc 2 1 1 0 FAIL' >table.txt
expect 0 bash "$verdict" read . a/b
expect 1 bash "$verdict" read . a/bc
expect 1 bash "$verdict" read . a/absent
