#!/usr/bin/env bash
# Help, version and exit statuses, for every command in the table.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"

expect 0 "$ESBGK" --version
printed "esbgk "
expect 2 "$ESBGK"
printed "Usage:"
expect 2 "$ESBGK" no-such-command
printed "unknown command 'no-such-command'"
"$ESBGK" --help >/dev/full 2>&1 && fail "lost output went unnoticed"

for command in $("$ESBGK" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z-]*\) .*/\1/p'); do
    expect 0 "$ESBGK" "$command" --help
    printed "Usage: esbgk $command"
    sed -n '/^Example:/,$p' printed | grep -q "esbgk $command" || fail "$command has no example"
    expect 2 "$ESBGK" "$command" --no-such-option
    printed "unknown option '--no-such-option'"
done
