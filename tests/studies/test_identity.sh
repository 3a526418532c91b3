#!/usr/bin/env bash
# The solver's identity follows the kernel's sources and flags, and nothing else.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
unset ESBGK_CACHE

identity() {
    echo "$1" >flags
    cmake -DROOT="$PWD" -DFLAGS=flags -DOUTPUT="$PWD/identity.c" \
        -P "$ESBGK_SOURCE/verification/studies/identity.cmake"
    grep solver_identity identity.c
}

cp -r "$ESBGK_SOURCE/kernel" .
first=$(identity -O2)
echo "a style" >style.gp
[ "$(identity -O2)" = "$first" ] || fail "a file outside the kernel changed the identity"
[ "$(identity -O3)" != "$first" ] || fail "a flag left the identity alone"
for file in kernel/include/esbgk.h kernel/src/models/*.c kernel/CMakeLists.txt; do
    before=$(identity -O2)
    echo >>"$file"
    [ "$(identity -O2)" != "$before" ] || fail "$file left the identity alone"
done
