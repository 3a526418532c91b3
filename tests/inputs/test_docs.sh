#!/usr/bin/env bash
# Every command in the manual works. run_page.sh says how a page is run.
run_page=$(realpath "$(dirname "${BASH_SOURCE[0]}")/run_page.sh")
# shellcheck source=tests/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/../shell.sh"

# The runner itself must notice a command that fails, and a wrong option in one that it skips.
fence='```'
printf '%s\n' "${fence}sh" 'esbgk run absent.ini' "$fence" >failing.md
expect 1 bash "$run_page" failing.md
printed "failing.md:1: exit status 2"
printf '%s\n' '<!-- ci: skip it is long -->' "${fence}sh" './run verify --teir full' "$fence" >misspelt.md
expect 1 bash "$run_page" misspelt.md
printed "no option --teir"

broken=()
for page in "$ESBGK_SOURCE"/*.md "$ESBGK_SOURCE"/docs/*.md; do
    [ ! -e "$page" ] || bash "$run_page" "$page" || broken+=("${page##*/}")
done
[ ${#broken[@]} -eq 0 ] || fail "commands fail in: ${broken[*]}"
