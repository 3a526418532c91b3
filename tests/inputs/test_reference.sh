#!/usr/bin/env bash
# The manual's tables of keys and presets are those of the program.
# shellcheck source=tests/shell.sh
source "$(dirname "${BASH_SOURCE[0]}")/../shell.sh"

sed -n '/^### ..case/,/^### Sources/p' "$ESBGK_SOURCE/docs/cases.md" | head -n -2 >documented
"$ESBGK" init --keys | diff documented - || fail "paste 'esbgk init --keys' into docs/cases.md"
