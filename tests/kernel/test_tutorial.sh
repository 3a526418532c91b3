#!/usr/bin/env bash
# Follows "Changing the scheme" in docs/architecture.md. Its `./run` compiles the changed file alone, and
# links it into the program ahead of the library.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
page=tutorial.md
sed -n '/^## Changing the scheme/,/^## /p' "$ESBGK_SOURCE/docs/architecture.md" >"$page"
rules=kernel/src/scheme/rules.c
[ -f "$ESBGK_BUILD/build.ninja" ] || skip "the link command is read from Ninja"
! grep -q '"bdf3"' "$ESBGK_SOURCE/$rules" || skip "the kernel has BDF3 already"

# block LANGUAGE N: the page's Nth block in that language.
block() {
    awk -v start="\`\`\`$1" -v wanted="$2" '/^```/ { inside = $0 == start && ++count == wanted; next } inside' "$page"
}

mkdir -p "${rules%/*}" verification/examples
cp "$ESBGK_SOURCE/$rules" "$rules"
cp "$ESBGK_SOURCE/verification/examples/wave.ini" verification/examples
link=$(ninja -C "$ESBGK_BUILD" -t commands bin/esbgk | tail -n 1 |
    sed "s| -o bin/esbgk| $scratch/rules.o -o $scratch/esbgk|; s|-Wl,--dependency-file=[^ ]*||")
cat >run <<END
#!/usr/bin/env bash
set -e
cc -std=c11 -O2 -fPIC -I"$ESBGK_SOURCE/kernel/include" -c $rules -o rules.o
(cd "$ESBGK_BUILD" && $link)
exec ./esbgk "\$@"
END
chmod +x run

block diff 1 | git apply
expect 0 bash -ec "$(block sh 1)"
printed "2 passed"
expect 0 bash -ec "$(block sh 2)"
printed "the fast back end lacks bdf3 with quintic interpolation"
expect 1 bash -ec "$(block sh 3)"
printed "FAIL convergence/time-rule/bdf3"
printed "Read:       $rules"
