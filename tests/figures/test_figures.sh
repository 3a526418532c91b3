#!/usr/bin/env bash
# The paper's figures: their files, their captions, and the cache behind them.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"
unset ESBGK_CACHE

for preset in quick standard paper; do
    expect 0 "$ESBGK" figures --preset "$preset" --estimate
    printed "Estimate: "
done
# Of its four grids, orifice-grids shares the paper's own and the one before with mass-flow.
runs() { "$ESBGK" figures --preset paper --estimate --only "$1" 2>&1 | awk '/^Runs/ { print $4 }'; }
[ "$(runs mass-flow,orifice-grids)" -eq $(($(runs mass-flow) + 2)) ] || fail "not the paper's grid"
expect 2 "$ESBGK" figures --only nothing
expect 2 "$ESBGK" figures --preset fast

expect 0 "$ESBGK" figures --only 'prof*' --models bgk,esbgk,polyatomic-esbgk
expect 0 "$ESBGK" figures --only fluxes --models bgk,esbgk,polyatomic-esbgk --estimate
printed "24 cached, 36 to make"
expect 0 "$ESBGK" figures --only fluxes
grep -q Shakhov results/figures/fluxes-table.csv || fail "not every model is shown"

# Every figure can be planned for any one model, and shows no other.
expect 0 "$ESBGK" figures --models shakhov --estimate
expect 0 "$ESBGK" figures --models shakhov --only fluxes --out one
! grep -q BGK one/fluxes-table.csv || fail "--models did not choose"
grep -q "resolution is not judged\|Resolution" one/fluxes.tex || fail "no word on the resolution"
expect 2 "$ESBGK" figures --models bgk,absent
printed "unknown model 'absent'"
cd results/figures
grep -q 'id="profiles"' index.html || fail "the gallery lost the earlier figure"
grep -q "52 cells" fluxes.tex || fail "the caption has no resolution"
for key in commit solver preset case; do
    grep -q "\"$key\":" fluxes.json || fail "the record has no $key"
done
grep -q '^Heat flux.*,0.1,21.4[34].*,21.4[78].*,32.2' fluxes-table.csv || fail "wrong heat fluxes"

if command -v pdffonts >/dev/null; then
    pdffonts fluxes.pdf | tail -n +3 >fonts
    [ -s fonts ] || fail "the PDF has no text"
    ! grep -qvE ' yes +yes ' fonts || fail "fonts are not embedded: $(cat fonts)"
fi
if command -v pdflatex >/dev/null; then
    expect 0 pdflatex -halt-on-error -interaction=nonstopmode figures.tex
    ! grep -E 'Overfull|Missing character|Float too large' figures.log || fail "LaTeX complains"
fi

# The data and the script are enough.
mkdir "$scratch/alone"
cp fluxes.csv fluxes.gp "$scratch/alone"
(cd "$scratch/alone" && expect 0 gnuplot fluxes.gp && [ -s fluxes.pdf ] && [ -s fluxes.svg ])
cmp fluxes.png "$scratch/alone/fluxes.png"

# shellcheck source=tests/reports/browser.sh
. "$ESBGK_SOURCE/tests/reports/browser.sh"
check_page index.html 2
