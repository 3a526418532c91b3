#!/usr/bin/env bash
# The report in a browser, moved away from its folder.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
# shellcheck source=tests/reports/browser.sh
. "$ESBGK_SOURCE/tests/reports/browser.sh"

expect 0 "$ESBGK" verify --only solver/blow-up --only 'fourier/exact/bgk' --out report
mv report/index.html alone.html
rm -r report
check_page alone.html 3
