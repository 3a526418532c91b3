#!/usr/bin/env bash
# The docs name only files that exist, and each equation stands where docs/method.md says.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
cd "$ESBGK_SOURCE"

paths=0
while IFS=: read -r page path; do
    compgen -G "${path//\`/}" >/dev/null || fail "$page names $path, which does not exist"
    paths=$((paths + 1))
done < <(grep -oE "\`(kernel|verification|benchmarks|reports|reference-data|tests)/[^\` ]*[./][a-z]*\`" \
    README.md docs/*.md | grep -v '[A-Z]\{4\}[^:]*$')
[ $paths -gt 0 ] || fail "the docs name no file"

equations=0
while read -r name file; do
    grep -qE "^([a-z]|SPECIALISED ).*[ *]$name\(" "kernel/src/$file" || fail "kernel/src/$file does not define $name"
    equations=$((equations + 1))
done < <(awk -F '`' '/^\| [0-9]\.[0-9]/ { print $2, $4 }' docs/method.md)
[ $equations -gt 0 ] || fail "docs/method.md places no equation"
