#!/usr/bin/env bash
# docs/checks.md says what the records say.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"

"$ESBGK" verify --describe | diff "$ESBGK_SOURCE/docs/checks.md" - ||
    fail "docs/checks.md is out of date: ./run verify --describe > docs/checks.md"
