# shellcheck shell=bash
# Builds and judges variants of the program: the seeded faults, and the mutants. A variant costs the
# objects that it changes and a link; all else comes from the checkout's build, which stays as it is.
#
# The caller lists the variants, one a line, and defines
#     write_variant LINE   changes files under the current folder, and prints "FILE<tab>LINE" for each
#                          change; or says why it cannot, and fails
#     announce LINE DIR    is told of each new verdict
# A variant's folder then holds its `verdict`, which is a word, a tab and a detail:
#     caught CHECK, crashed, hung   the gate does not pass
#     survived, unreached           it does
#     stale, invalid, same          there is no variant: no edit, no object, or the same object

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=${here%/*/*}
export LC_ALL=C OMP_WAIT_POLICY=passive
shopt -u patsub_replacement 2>/dev/null || true # an & in a replacement is not the matched text

# The kernel, and the way from a case file to the output.
# shellcheck disable=SC2034 # the callers read it
scope=(kernel verification/case verification/run verification/cli/run.c)

jobs=$(OMP_NUM_THREADS="" nproc)
budget=0         # seconds for the whole command; 0 is no limit
model_file=""    # if set, the variants are those of this file, and the program stays as it is
only=()          # options of verify that choose among the gate's checks
whole_gate=false # run on past the first failure
everything=0     # 1: a survivor has also passed the checks that do not reach its lines

QUICK_SECONDS=3 # of checks, which every variant gets before any gets more
MEMORY_KIB=$((8 << 20))
MODEL=loaded-model.c # a model file's name in the copies

# Checks hang if they take SLOWDOWN times their usual processor time and GRACE_SECONDS more, or if
# the clock shows WAITING times as much as that.
SLOWDOWN=5 GRACE_SECONDS=2 WAITING=30

die() {
    echo "${command:?}: $2" >&2
    exit "$1"
}

# whole_number OPTION VALUE
whole_number() {
    [[ $2 =~ ^(0|[1-9][0-9]{0,8})$ ]] || die 2 "$1 needs a whole number, not '$2'"
}

digest() {
    sha256sum | cut -c1-16
}

in_time() {
    [ "$budget" -eq 0 ] || [ $SECONDS -lt "$budget" ]
}

# limited SECONDS COMMAND...: status 124 if it takes longer (0 is no limit), or outlasts the budget.
limited() {
    local seconds=$1 left=$((budget - SECONDS))
    in_time || return 124
    if [ "$budget" -gt 0 ] && [[ $seconds -eq 0 || $left -lt $seconds ]]; then seconds=$left; fi
    timeout --kill-after 2 "$seconds" "${@:2}" </dev/null 9>&- &
    wait $!
}

stop_children() {
    # shellcheck disable=SC2046 # a list of numbers
    kill $(jobs -p) 2>/dev/null || true
    wait
    exit 130
}

# in_parallel FUNCTION LIST: calls it with each line, in the workers' own copies of the source.
in_parallel() {
    local worker pid pids=() status=0
    rm -rf "$state/claims"
    mkdir "$state/claims"
    for ((worker = 0; worker < jobs; worker++)); do
        work_through "$1" "$2" "$state/workers/$worker" &
        pids+=($!)
    done
    for pid in "${pids[@]}"; do wait "$pid" || status=$?; done
    [ $status -eq 0 ] || exit "$status"
}

work_through() {
    local line number=0 enough=false
    trap stop_children INT TERM
    [ -d "$3" ] || cp -a "$state/source" "$3"
    cd "$3" || exit
    while ! $enough && in_time && IFS= read -r line <&8; do
        if mkdir "$state/claims/$((++number))" 2>/dev/null; then "$1" "$line"; fi
    done 8<"$2"
}

# ---- The checkout's build ----

source_files() {
    find "$root"/{CMakeLists.txt,kernel,verification,reports,benchmarks,reference-data} -type f \
        ! -path '*/verification/faults/*' | cut -b $((${#root} + 2))- | sort
}

# Writes `compile`, with "OBJECT<tab>COMMAND" to run in a copy of the source; `uses`, with
# "FILE<tab>OBJECT" and each object's own source first; and `link`, to run in the copy of the build.
read_build() {
    local home
    home=$(sed -n 's/^CMAKE_HOME_DIRECTORY:INTERNAL=//p' "$root/build/CMakeCache.txt")
    ninja -C "$root/build" -t commands esbgk_program >"$state/commands"
    tail -n 1 "$state/commands" >"$state/link"
    ninja -C "$root/build" -t deps | HOME_FOLDER=$home awk '
        function relative(text,    at, done, home) {
            home = ENVIRON["HOME_FOLDER"]
            while (at = index(text, home)) { # a checkout in /src must not change kernel/src
                done = done substr(text, 1, at - 1)
                text = substr(text, at + length(home))
                done = done (done ~ /(^|[ "]|-I)$/ && text ~ /^[\/ "]/ ? "." : home)
            }
            return done text
        }
        NR == FNR {
            if (match($0, / -MD -MT [^ ]+ /)) {
                object = substr($0, RSTART + 9, RLENGTH - 10)
                built[object]
                print object "\t" relative(substr($0, 1, RSTART)) >"compile"
            }
            next
        }
        /^[^ ]/ { object = substr($1, 1, length($1) - 1) }
        /^ / && object in built {
            file = relative(substr($0, 5))
            if (!sub(/^\.\.?\//, "", file)) next
            while (sub(/[^\/]+\/\.\.\//, "", file)) continue
            print file "\t" object
        }' "$state/commands" - >"$state/uses"
}

# Copies the source and the libraries, so that the checkout may change during a long run.
take_snapshot() {
    mkdir -p "$state"/{source,build,workers,variants,objects}
    (cd "$state" && read_build)
    source_files | grep '\.[ch]$' | (cd "$root" && xargs -d '\n' cp --parents -t "$state/source")
    tr ' ' '\n' <"$state/link" | grep -E '^[^/-].*(\.[ao]|/esbgk)$' | sort -u |
        (cd "$root/build" && xargs cp --parents -t "$state/build")
    # Four times as fast as the usual linker, but it refuses the options of conda-forge's compiler.
    local compiler
    compiler=$(sed -n 's/^CMAKE_C_COMPILER:[A-Z]*=//p' "$root/build/CMakeCache.txt")
    if "$compiler" -fuse-ld=gold -shared -x c /dev/null -o "$state/gold.so" 2>/dev/null; then
        sed -i 's| -o bin/esbgk | -fuse-ld=gold&|' "$state/link"
    fi
    if [ -n "$model_file" ]; then
        cp "$model_file" "$state/source/$MODEL"
        ln -s "$(cd "$(dirname "$model_file")" && pwd)" "$state/source/beside"
        printf '%s\t%s\n' "$MODEL" model.o >"$state/uses"
        printf '%s\t%s\n' model.o "$(model_compiler)" >"$state/compile"
    fi
    touch "$state/catches" "$state/ready"
}

model_compiler() {
    echo "${CC:-cc} -O2 -iquote beside -I kernel/include -include esbgk.h -iquote kernel/src" \
        "-iquote kernel/src/models"
}

# Sets `state`, the folder of all that is known about this source. What is known of another goes.
open_state() {
    local work=$root/build/variants${model_file:+-of-model} key
    [[ -f $root/build/build.ninja && -x $root/build/bin/esbgk ]] ||
        die 2 "this needs a build made with Ninja in $root/build; ./run build makes one"
    mkdir -p "$work"
    exec 9>"$work/lock"
    if command -v flock >/dev/null; then flock -n 9 || die 1 "another run is using $work"; fi
    trap stop_children INT TERM
    key=$({
        source_files | (cd "$root" && xargs -d '\n' sha256sum)
        ninja -C "$root/build" -t commands esbgk_program
        [ -z "$model_file" ] || (cd "$root" && $(model_compiler) -E -x c "$model_file") 2>&1 || true
    } | digest)
    state=$work/$key
    if [ ! -f "$state/ready" ]; then
        find "$work" -mindepth 1 -maxdepth 1 -type d -exec rm -rf {} +
        take_snapshot
    fi
    if grep -q -- -fsanitize "$state/link"; then MEMORY_KIB=unlimited; fi # they reserve terabytes
    rm -rf "${state:?}"/workers/* # an interrupted run may have left an edit there
}

# objects_of FILE...
objects_of() {
    printf '%s\n' "$@" | awk -F '\t' 'NR == FNR { wanted[$0]; next } $1 in wanted { print $2 }' - \
        "$state/uses" | sort -u
}

# compile OBJECT OUTPUT [FLAG]...: in a copy of the source. A wrong type is an error, but no other warning.
compile() {
    local compiler source
    compiler=$(awk -F '\t' -v object="$1" '$1 == object { print $2 }' "$state/compile")
    source=$(awk -F '\t' -v object="$1" '$2 == object { print $1; exit }' "$state/uses")
    limited 0 sh -c "exec $compiler"' "$@"' sh -g0 -Wno-error -Werror=implicit-function-declaration \
        -Werror=incompatible-pointer-types -Werror=int-conversion "${@:3}" -c "$source" -o "$2"
}

# link DIR [FLAG]...: the objects in DIR stand before the libraries, and so displace their namesakes.
link() {
    local text object
    text=$(<"$state/link")
    for object in "$1"/*.o; do
        object=${object##*/}
        text=${text/" ${object//+//} "/ }
    done
    (cd "$state/build" && sh -c "${text/" -o bin/esbgk "/ \"\$@\" }" sh "${@:2}" "$1"/*.o -o "$1/esbgk")
}

# Builds the source in the current folder into DIR. Prints a verdict if there is nothing to judge.
build_variant() {
    local files object name plain differs=false
    mapfile -t files < <(cut -f1 "$1/places")
    for object in $(objects_of "${files[@]}"); do
        name=${object//\//+} plain=$state/objects/${object//\//+}
        compile "$object" "$1/$name" >"$1/log" 2>&1 || { echo invalid && return; }
        if [ ! -f "$plain" ]; then
            (cd "$state/source" && compile "$object" "$1/plain") >"$1/log" 2>&1 || return
            mv "$1/plain" "$plain"
        fi
        cmp -s "$1/$name" "$plain" || differs=true
    done
    if ! $differs; then
        echo same
    elif [ -n "$model_file" ]; then
        cp "$MODEL" "$1"
    else
        link "$1" >"$1/log" 2>&1 || echo invalid
    fi
    rm -f "$1"/*.o
}

# ---- Running checks ----

# verify DIR SECONDS OPTION...: runs the variant in DIR for at most so much processor time, or for
# any if 0. Leaves the output in DIR/log, and the time taken in DIR/seconds.
verify() {
    local program=$1/esbgk model=() TIMEFORMAT='%U %S'
    [ -x "$program" ] || program=$state/build/bin/esbgk
    [ -z "$model_file" ] || model=(--model-file "$1/$MODEL")
    rm -rf report cache
    local limits="ulimit -c 0; ulimit -S -t ${2/#0/unlimited} -v $MEMORY_KIB 2>/dev/null"
    { time CC="${CC:-cc} -iquote beside ${model_flags:-}" ESBGK_CACHE=$PWD/cache \
        limited $(($2 * WAITING)) bash -c "$limits"'; exec "$@"' bash \
        "$program" verify "${model[@]}" "${@:3}" >"$1/log" 2>&1; } 2>"$1/seconds"
}

# run_groups DIR SECONDS GROUP...
run_groups() {
    local options
    mapfile -t options < <(printf '%s\n' "${@:3}" |
        awk -F '\t' 'NR == FNR { wanted[$0]; next } $1 in wanted { print "--only"; print $2 }' - \
            "${survey:?}/groups")
    [ $# -gt 2 ] || options=("${only[@]}")
    $whole_gate || options+=(--fail-fast)
    $whole_gate || [ "$2" -eq 0 ] || options+=(--patience "$2") # which names the check that hangs
    verify "$1" $(($2 > 0 ? $2 + GRACE_SECONDS : 0)) --tier gate --threads 1 --no-page --out report "${options[@]}"
}

failed_checks() {
    jq -r '.checks[] | select(.verdict == "fail") | .id' report/results.json 2>/dev/null || true
}

# Prints the verdict on a run that ended with STATUS, or nothing if the budget cut it short.
read_failure() {
    local first
    first=$(failed_checks | sed -n 1p)
    if [ -n "$first" ]; then
        cp report/results.json "$1"
        printf 'caught\t%s\n' "$first"
        awk -F '\t' -v id="$first" 'NR == FNR { file[$1]; next }
            $2 == id { for (name in file) print name "\t" $1 }' "$1/places" "$survey/members" >>"$state/catches"
    elif ! in_time; then
        return
    elif [[ $2 =~ ^(124|137|152)$ ]]; then # by the clock, or by SIGXCPU
        echo hung
    else
        printf 'crashed\twith status %s\n' "$2"
    fi
}

# judge DIR SECONDS: runs the planned checks, if SECONDS is not 0 only for about so long. Prints the
# verdict if that gives one.
judge() {
    local batch spent=0 status
    awk -v everything="$everything" -f "$here/plan.awk" "$1/places" "$1/passed" "$survey/reach" \
        "$state/catches" "$survey/costs" >"$1/plan"
    while read -ra batch; do
        [ "${batch[0]}" != unreached ] || { echo unreached && return; }
        [[ $2 -eq 0 || $((spent += batch[0])) -le $2 ]] || return 0
        status=0
        run_groups "$1" $((GRACE_SECONDS + SLOWDOWN * batch[0])) "${batch[@]:1}" || status=$?
        if [ $status -eq 2 ]; then # the variant has changed which checks there are: try them all
            status=0
            run_groups "$1" $((GRACE_SECONDS + SLOWDOWN * ${gate_seconds:?})) || status=$?
            [ $status -ne 0 ] || break
        fi
        [ $status -eq 0 ] || { read_failure "$1" $status && return; }
        printf '%s\n' "${batch[@]:1}" >>"$1/passed"
    done <"$1/plan"
    echo survived
}

# ---- Variants ----

folder_of() {
    echo "$state/variants/$(digest <<<"$1 $whole_gate ${only[*]}")"
}

# Builds a variant unless that is done, and puts the copy's source back.
prepare_variant() {
    local file
    [ ! -f "$2/passed" ] || return 0
    mkdir -p "$2"
    if ! write_variant "$1" >"$2/places"; then
        printf 'stale\t%s\n' "$(tail -n 1 "$2/places")" >"$2/draft"
        return
    fi
    build_variant "$2" >"$2/draft" || ! in_time || die 1 "the unchanged source does not compile; see $2/log"
    cut -f1 "$2/places" | while IFS= read -r file; do cp "$state/source/$file" "$file"; done
    if ! in_time; then # a compiler that was stopped proves nothing
        : >"$2/draft"
    elif [ ! -s "$2/draft" ]; then
        touch "$2/passed"
    fi
}

# try_variant LINE SECONDS
try_variant() {
    local folder
    folder=$(folder_of "$1")
    [ ! -f "$folder/verdict" ] || return 0
    prepare_variant "$1" "$folder"
    [ ! -f "$folder/passed" ] || judge "$folder" "$2" >"$folder/draft"
    [ -s "$folder/draft" ] || return 0
    mv "$folder/draft" "$folder/verdict"
    rm -f "$folder/esbgk"
    announce "$1" "$folder"
}

# A variant that exists has a file `passed`, if only an empty one.
try_quickly() {
    try_variant "$1" $QUICK_SECONDS
    [ ! -f "$(folder_of "$1")/passed" ] || echo >>"$state/tried"
    [ "$(wc -l <"$state/tried")" -lt "$most" ] || enough=true
}

try_fully() {
    try_variant "$1" 0
}

# try_variants LIST MOST: judges the first MOST variants that exist. Leaves in LIST the lines that
# this took or, if the budget ended first, got to.
try_variants() {
    local most=$2 line folder found=0
    : >"$state/tried"
    in_parallel try_quickly "$1"
    while [ $found -lt "$most" ] && IFS= read -r line; do
        folder=$(folder_of "$line")
        [[ -f $folder/passed || -f $folder/verdict ]] || break
        [ ! -f "$folder/passed" ] || found=$((found + 1))
        printf '%s\n' "$line"
    done <"$1" >"$1.tried"
    mv "$1.tried" "$1"
    in_parallel try_fully "$1"
}

verdict_in() {
    cat "$1/verdict" 2>/dev/null || echo undecided
}
