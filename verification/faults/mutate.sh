#!/usr/bin/env bash
# Would the gate have noticed if this change were wrong? Makes small changes to its lines, and sees.
set -euo pipefail
# shellcheck source=verification/faults/survey.sh
. "$(dirname "${BASH_SOURCE[0]}")/survey.sh"

usage() {
    cat <<'END'
Usage: ./run mutate [REV] [OPTION]...

Makes small mechanical changes (mutants) in the lines that differ from the git revision REV, HEAD by
default. Reports each mutant that the gate lets through, and each of the lines that it never runs.
The checkout is not changed. The same command resumes a run that was cut short.

Options:
  --model-file FILE.c  Mutate a model of your own: all of it or, with REV, the lines that differ
  --all                Sample all lines, changed or not
  --path PATH          Only this file or folder of the checkout; may be repeated
                       (default: the kernel, and the way from a case file to the output)
  --only GLOB          Only these checks of the gate, as for verify; may be repeated
  --seed N             Chooses the mutants and their order (default: 1)
  --count N            At most so many mutants (default: 100)
  --budget SECONDS     Stop and report after this time; 0 for no limit (default: 280)
  --tests              Also run the software tests on what the gate lets through
  --jobs N             Mutants to try side by side (default: one per core)
  --out DIR            Where mutate.md goes (default: results/mutate)
  --help               Show this help

Exit status: 0 all noticed, 1 a mutant or a line got through or time ran out, 2 bad usage.

Example:
  ./run mutate main
  ./run mutate --model-file mine.c
  ./run mutate --all --seed 7 --budget 0
END
}

command=mutate budget=280
revision="" all=false tests=false paths=() seed=1 count=100 out=results/mutate shown_model=""

set_option() {
    [ -n "$2" ] || die 2 "$1 needs a value"
    case $1 in
    --model-file) shown_model=$2 ;;
    --path) paths+=("$(cd "$root" && realpath -m --relative-to=. -- "$2")") ;;
    --only) only+=(--only "$2") ;;
    --out) out=$2 ;;
    *) whole_number "$1" "$2" && printf -v "${1#--}" %s "$2" ;;
    esac
}

parse_options() {
    while [ $# -gt 0 ]; do
        case $1 in
        --*=*) set -- "$1" "${1%%=*}" "${1#*=}" "${@:2}" ;;
        --model-file | --path | --only | --out | --seed | --count | --budget | --jobs)
            set_option "$1" "${2:-}"
            shift
            ;;
        --all) all=true ;;
        --tests) tests=true ;;
        -h | --help) usage && exit ;;
        -*) die 2 "unknown option '$1'; see ./run mutate --help" ;;
        *.c) set_option --model-file "$1" ;;
        *)
            [ -z "$revision" ] || die 2 "give one revision, not '$revision' and '$1'"
            revision=$1
            ;;
        esac
        shift
    done
}

check_options() {
    local path folder=$root
    [[ $count -gt 0 && $jobs -gt 0 ]] || die 2 "--count and --jobs must be at least 1"
    ! $all || [ -z "$revision" ] || die 2 "--all takes no revision"
    for path in "${paths[@]}"; do
        [[ -e $root/$path && $path != ..* ]] || die 2 "the checkout has no '$path'"
    done
    if [ -n "$shown_model" ]; then
        [ -f "$shown_model" ] || die 2 "there is no file '$shown_model'"
        [[ $tests == false && ${#paths[@]} -eq 0 ]] || die 2 "--tests and --path do not apply to a model file"
        model_file=$(realpath -- "$shown_model") paths=("$MODEL")
        folder=$(dirname "$model_file")
        [ -n "$revision" ] || return 0
    fi
    [ ${#paths[@]} -gt 0 ] || paths=("${scope[@]}")
    $all || git -C "$folder" rev-parse --quiet --verify "${revision:=HEAD}^{commit}" >/dev/null ||
        die 2 "git knows no revision '$revision' in $folder"
}

# ---- The lines and their mutants ----

# every_line FILE...: prints "FILE<tab>LINE".
every_line() {
    [ $# -eq 0 ] || awk '{ print FILENAME "\t" FNR }' "$@"
}

# The same for the lines under the current folder that differ from the revision, new files included.
differing_lines() {
    local new
    git -c core.quotePath=false diff --relative --unified=0 --no-color --no-ext-diff --no-prefix \
        --find-renames --inter-hunk-context=0 "$revision" -- "$@" | awk '
        /^diff / { in_header = 1 }
        in_header && /^\+\+\+ / {
            file = substr($0, 5)
            sub(/\t$/, "", file)
        }
        /^@@ / {
            in_header = 0
            size = split(substr($3, 2), range, ",") == 1 ? 1 : range[2]
            for (k = 0; k < size; k++) print file "\t" range[1] + k
        }'
    mapfile -d '' new < <(git ls-files -z --others --exclude-standard -- "$@")
    every_line "${new[@]}"
}

# Writes `lines`, and `left-out` with the changed files that get no mutants. Sets `files`.
choose_lines() {
    mapfile -t files < <(files_under "${paths[@]}")
    if [ -z "$revision" ]; then
        (cd "$state/source" && every_line "${files[@]}")
    elif [ -n "$model_file" ]; then
        (cd "${model_file%/*}" && differing_lines "${model_file##*/}") | sed "s/.*\t/$MODEL\t/"
    else
        (cd "$root" && differing_lines '*.c' '*.h')
    fi >"$state/changed"
    printf '%s\n' "${files[@]}" | (cd "$state" && awk -F '\t' '
        FILENAME == "uses" { built[$1]; next }
        FILENAME != "changed" { chosen[$0]; next }
        $1 in built && $1 in chosen { print >"lines"; next }
        !seen[$1]++ { print $1 >"left-out" }
        BEGIN { printf "" >"lines"; printf "" >"left-out" }' uses - changed)
    [ -s "$state/lines" ] || die 2 "no line of ${shown_model:-${paths[*]}} ${revision:+that differs from $revision }is built into the program"
    $all || mapfile -t files < <(cut -f1 "$state/lines" | sort -u)
}

# Neighbouring seeds would give related sequences, so the seed is hashed.
list_mutants() {
    local start=$((16#$(digest <<<"$seed" | cut -c1-12) % 2147483646 + 1))
    (cd "$state/source" && awk -v seed=$start -f "$here/operators.awk" "${files[@]}") |
        awk -F '\t' 'NR == FNR { chosen[$1, $2]; next } ($3, $4) in chosen' "$state/lines" - |
        sort -k1,1n -k2,2n | cut -f3- >"$state/mutants"
    possible=$(wc -l <"$state/mutants")
}

# mutated LINE: prints the mutant's file.
mutated() {
    MUTANT=$1 awk 'BEGIN { split(ENVIRON["MUTANT"], m, "\t") }
        { print FNR == m[2] ? substr($0, 1, m[3] - 1) m[5] substr($0, m[3] + m[4]) : $0 }' \
        "$state/source/${1%%$'\t'*}"
}

write_variant() {
    mutated "$1" >"${1%%$'\t'*}"
    cut -f1,2 <<<"$1"
}

announce() {
    local file line
    IFS=$'\t' read -r file line _ <<<"$1"
    [ ! -f "$2/passed" ] ||
        echo "[$SECONDS s] ${shown_model:-$file}:$line: ${1##*$'\t'}: $(tr '\t' ' ' <"$2/verdict")" >&2
}

# ---- The software tests, in a clone with a build of its own ----

# run_tests LOG
run_tests() {
    limited 0 "$state/clone/run" test --label-regex software --stop-on-failure >"$1" 2>&1
}

make_clone() {
    [ ! -f "$state/clone-passes" ] || return 0
    echo "Running the software tests without a change" >&2
    [ -d "$state/clone" ] || git clone --quiet --shared --no-checkout "$root" "$state/clone"
    (cd "$root" && git ls-files -z --cached --others --exclude-standard |
        tar -c --null --ignore-failed-read -T - 2>/dev/null) | tar -x -C "$state/clone"
    git -C "$state/clone" reset --quiet
    if run_tests "$state/clone.log"; then
        touch "$state/clone-passes"
    elif in_time; then
        die 1 "the tests fail without any change; see $state/clone.log"
    fi
}

# Leaves the name of the test that failed, or nothing, in the mutant's file `test`.
test_mutant() {
    local file=${1%%$'\t'*} failed=""
    echo "$file" >"$state/clone-edit"
    mutated "$1" >"$state/clone/$file"
    if ! run_tests "$2/tests.log"; then
        in_time || return 0
        failed=$(awk 'listed { print $3; exit } /^The following tests FAILED/ { listed = 1 }' "$2/tests.log")
        [ -n "$failed" ] || die 1 "the tests could not be run; see $2/tests.log"
    fi
    echo "$failed" >"$2/test"
}

test_survivors() {
    local line folder
    while in_time && IFS= read -r line; do
        folder=$(folder_of "$line")
        [[ $(verdict_in "$folder") =~ ^(survived|unreached) && ! -f $folder/test ]] || continue
        make_clone
        [ ! -f "$state/clone-edit" ] ||
            cp "$state/source/$(<"$state/clone-edit")" "$state/clone/$(<"$state/clone-edit")"
        test_mutant "$line" "$folder"
    done <"$state/mutants"
}

# ---- The report ----

# Prints "FILE, LINE, CHANGE, VERDICT, DETAIL, CHANGED LINE" for each mutant, with tabs between.
list_results() {
    local line folder file number verdict detail
    while IFS= read -r line; do
        folder=$(folder_of "$line")
        IFS=$'\t' read -r file number _ <<<"$line"
        IFS=$'\t' read -r verdict detail < <(verdict_in "$folder")
        if $tests && [[ $verdict =~ ^(survived|unreached) ]]; then
            detail=$(cat "$folder/test" 2>/dev/null) || verdict=undecided
            [ -z "$detail" ] || verdict=tested
        fi
        printf '%s\t%s\t%s\t%s\t%s\t' "${shown_model:-$file}" "$number" "${line##*$'\t'}" "$verdict" "$detail"
        mutated "$line" | sed -n "$number{s/[[:space:]]\+/ /g;s/^ //;p}"
    done <"$state/mutants" | sort -s -t $'\t' -k1,1 -k2,2n
}

list_never_run() {
    SHOWN=$shown_model awk -F '\t' 'NR == FNR { never[$1, $2] = $3 == ""; next }
        never[$1, $2] { print (ENVIRON["SHOWN"] == "" ? $1 : ENVIRON["SHOWN"]) ":" $2 }' \
        "$survey/reach" "$state/lines"
}

# report MARKDOWN
report() {
    local subject="all lines of ${shown_model:-${paths[*]}}"
    [ -z "$revision" ] || subject="the lines${shown_model:+ of $shown_model} that differ from $revision"
    [ ${#only[@]} -eq 0 ] || subject+=", judged with ${only[*]}"
    SUBJECT=$subject LEFT_OUT=$(xargs -d '\n' <"$state/left-out") awk -F '\t' -v markdown="$1" -v seed="$seed" \
        -v possible="$possible" -v wanted="$count" -v sample="$all" -v tests="$tests" -v counted="$gcov" \
        -f "$here/report.awk" "$state/mutants.tsv" part=lines "$state/never-run.txt"
}

parse_options "$@"
check_options
mkdir -p -- "$out" || die 2 "cannot make the folder '$out'"
rm -f -- "$out"/{mutate.md,mutants.tsv,never-run.txt}
open_state
choose_lines
list_mutants
survey_gate "${files[@]}"
$surveyed || die 1 "the budget ended before the unchanged gate had run; repeat the command to go on"
try_variants "$state/mutants" "$count"
if $tests; then test_survivors; fi
list_results >"$state/mutants.tsv"
list_never_run >"$state/never-run.txt"
cp -t "$out" "$state"/{mutants.tsv,never-run.txt}
report 1 >"$out/mutate.md" || true
echo "Report: $out/mutate.md"
report 0
