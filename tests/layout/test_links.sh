#!/usr/bin/env bash
# Every link between Markdown files leads to a file, and to a heading in it if it names one. Every page
# that the source mentions exists, and the README links to each page of the manual.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"

# The text of a page without its blocks of code.
prose() {
    awk '/^ *```/ { inside = !inside; next } !inside' "$1"
}

# The anchors of a page's headings, as GitHub makes them.
anchors() {
    prose "$1" | LC_ALL=C sed -n '/^#\+ /{s/^#* //; s/[^A-Za-z0-9_ -]//g; s/ /-/g; p}' |
        tr '[:upper:]' '[:lower:]'
}

# Prints each link of the given pages that leads nowhere.
dangling_links() {
    local page link file
    for page; do
        while read -r link; do
            file=${link%%#*}
            file=$(dirname "$page")/${file:-$(basename "$page")}
            if [[ -z $link || ! -e $file ]] ||
                { [[ $link == *"#"* ]] && ! grep -qxF -- "${link#*#}" <<<"$(anchors "$file")"; }; then
                echo "$page: ($link)"
            fi
        done < <(prose "$page" | grep -oE '\]\([^):]*\)' | sed 's/^](//; s/)$//')
    done
}

printf '%s\n' '# A heading' '[a](#a-heading) [b](page.md) [c](page.md#other) [d](absent.md)' >page.md
[ "$(dangling_links page.md)" = $'page.md: (page.md#other)\npage.md: (absent.md)' ] ||
    fail "the test misjudges links: $(dangling_links page.md)"

cd "$ESBGK_SOURCE"
mapfile -t pages < <(find README.md docs reference-data -name '*.md')
dangling=$(dangling_links "${pages[@]}")
[ -z "$dangling" ] || fail "these links lead nowhere:"$'\n'"$dangling"

while IFS=: read -r file page; do
    [ -e "$page" ] || fail "$file mentions $page, which does not exist"
done < <(grep -rIoE 'docs/[a-z-]+\.md' run README.md benchmarks docs kernel reference-data reports tests verification)

for page in docs/*.md; do
    grep -qF "($page" README.md || fail "the README does not link to $page"
done
