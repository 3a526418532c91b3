#!/usr/bin/env bash
# Correct models that nothing else names pass the whole gate from their own files.
# shellcheck source=tests/shell.sh
. "$(dirname "$0")/../shell.sh"

files=()
for file in "$ESBGK_SOURCE"/tests/checks/models/*.c; do
    files+=(--model-file "$file")
done
expect 0 "$ESBGK" verify "${files[@]}"
printed "With unverified parameters: liu"

# card MODEL FILTER
card() {
    jq -e --arg name "$1" ".models[] | select(.name == \$name) | $2" results/verify/results.json \
        >/dev/null || fail "the card of $1 does not satisfy $2"
}

for model in liu morse released three-temperatures varying-capacity; do
    card "$model" '.passed > 150 and (.viscosity / 1.8e-5 - 1 | fabs) < 1e-8'
done
# A published value holds a model only where its equation reduces to the one that was solved there.
for model in liu released three-temperatures; do
    card "$model" '.outside_references == []'
done
card varying-capacity '.outside_references ==
    ["published/couette", "published/poiseuille", "published/wall-speed", "published/viscous-slip"]'
card liu '.parameters | map(.verified) == [false]'
card varying-capacity '(.prandtl - 0.72 | fabs) < 1e-8'
card three-temperatures '.parameters | length == 9 and all(.verified)'

# Awkward models, in the families that their gases and parameters matter most to.
files=()
for file in "$ESBGK_SOURCE"/tests/checks/models/awkward/*.c; do
    files+=(--model-file "$file")
done
expect 0 "$ESBGK" verify "${files[@]}" --no-page --only model --only relaxation \
    --only structure/conservation --only structure/covariance --only 'channel/variation/*/parker'
printed "With checks that could not be made: two-mode-rykov."
card two-mode-rykov '.unverified | any(test("refuses the check.s gas. .channel/variation"))'
card two-gaussians '.gas.prandtl > 0.79'
