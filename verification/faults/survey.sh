# shellcheck shell=bash
# shellcheck source=verification/faults/variants.sh
# Runs the unchanged gate in groups, with gcov's counters in some files, to learn that it passes, what
# each group costs, and which lines it reaches. A group is one family's checks of one model: most runs
# that checks share are shared within it. Each has a process of its own, so no shared run hides a line.
. "$(dirname "${BASH_SOURCE[0]}")/variants.sh"

# Sets `gcov` to the program that reads this compiler's counters, or to nothing.
find_gcov() {
    local compiler=${CC:-cc} version
    [ -n "$model_file" ] || compiler=$(sed -n 's/^CMAKE_C_COMPILER:[A-Z]*=//p' "$root/build/CMakeCache.txt")
    if version=$($compiler -dumpfullversion 2>/dev/null); then
        for gcov in "gcov-${version%%.*}" gcov; do
            [[ $("$gcov" --version 2>/dev/null) != *"$version"* ]] || return 0
        done
    fi
    gcov=""
    echo "${command:?}: warning: no gcov fits $compiler. Every check will be tried, which is slow," \
        "and lines that the gate never runs will not be found" >&2
}

# Atomic counters, which threads would bring, take ten times as long; a count need only rise.
# gcov's own fork clears the child's counters, which would else count the program's start again.
instrument() {
    local object=$survey/${1//\//+}
    CCACHE_DISABLE=1 compile "$1" "$object" --coverage -fprofile-update=single -Dfork=__gcov_fork >"$object.log" 2>&1 ||
        ! in_time || die 1 "$1 does not compile with --coverage; see $object.log"
}

build_with_counters() {
    local forking
    if [ -n "$model_file" ]; then
        cp "$state/source/$MODEL" "$survey"
    elif [ -n "$gcov" ] && [ ! -x "$survey/esbgk" ]; then
        mapfile -t forking < <(cd "$state/source" && grep -rlF --include '*.c' ' fork()' verification)
        objects_of "$@" "${forking[@]}" >"$survey/objects"
        in_parallel instrument "$survey/objects"
        if in_time && [ -s "$survey/objects" ]; then link "$survey" --coverage; fi
    fi
}

# Writes `members`, with "GROUP<tab>CHECK", and `groups`, with "GROUP<tab>GLOB". A model's checks are
# chosen by a glob, since a variant may change which of them apply.
list_groups() {
    verify "$survey" 0 --help || return
    sed -n '/^Models/,/^$/s/^  \([^ ][^ ]*\) .*/\1/p' "$survey/log" >"$survey/models"
    verify "$survey" 0 --list "${only[@]}" || return
    (cd "$survey" && awk -v whole="$whole_gate" -v loaded="${model_file:+1}" -v chosen=${#only[@]} '
        FILENAME == "models" { model[$1]; next }
        $2 == "gate" {
            parts = split($1, part, "/")
            for (k = 2; k <= parts && !(part[k] in model); k++) continue
            group = part[1] (k <= parts ? "/" part[k] : "")
            glob = k > parts ? $1 : k == 2 ? group : part[1] "/*/" part[k]
            if (loaded) group = glob = part[1]
            if (chosen) glob = $1
            if (whole == "true") group = glob = "*"
            print group "\t" $1 >"members"
            if (!seen[group, glob]++) print group "\t" glob
        }' models log >groups)
    [ -s "$survey/groups" ] || die 1 "the gate has no checks"
}

# Prints "FILE<tab>LINE<tab>COUNT" from the counters in the current folder.
read_counters() {
    [ -n "$gcov" ] && compgen -G './*.gcda' >/dev/null || return 0
    "$gcov" --stdout ./*.gcda 2>/dev/null | awk -F : -v model="$MODEL" '
        $3 == "Source" && $2 == 0 {
            file = $NF ~ model "$" ? model : $4
            sub(/^\.\//, "", file)
            while (sub(/[^\/]+\/\.\.\//, "", file)) continue
        }
        $1 ~ /^ *([0-9]+\*?|#####|=====)$/ { count[file "\t" $2 + 0] += $1 }
        END { for (line in count) printf "%s\t%.0f\n", line, count[line] }'
}

# The group "start" only lists the checks: what it runs, every other group runs too.
survey_group() {
    local folder=$survey/runs/${1//\//+} status=0 model_flags=${gcov:+--coverage -dumpdir ./}
    [ ! -f "$folder/done" ] || return 0
    mkdir -p "$folder"
    find "$survey" -maxdepth 1 \( -name esbgk -o -name "$MODEL" \) -exec ln -f -t "$folder" {} +
    find "$survey" -maxdepth 1 -name '*.gcno' -exec ln -f -t . {} +
    export GCOV_PREFIX=$PWD GCOV_PREFIX_STRIP=999
    if [ "$1" = start ]; then
        verify "$folder" 0 --list || status=$?
    else
        run_groups "$folder" 0 "$1" || status=$?
    fi
    read_counters >"$folder/counts" || die 1 "$gcov cannot read the counters in $PWD"
    rm -f ./*.gcda ./*.gcno
    in_time || return 0
    [ $status -eq 0 ] || die 1 "the gate fails without any change: $(failed_checks | xargs); see $folder/log"
    [ "$1" = start ] || cp report/results.json "$folder"
    touch "$folder/done"
}

# Writes `costs` and `reach`, as plan.awk reads them.
sum_up_survey() (
    cd "$survey/runs" || exit
    tr / + <../names | sed 1d | while IFS= read -r group; do
        awk -v group="${group//+//}" '{ print group "\t" $1 + $2 + 0.001 }' "$group/seconds"
    done >../costs
    awk -F '\t' '
        FNR == 1 {
            group = substr(FILENAME, length("./") + 1, length(FILENAME) - length(".//counts"))
            gsub(/\+/, "/", group)
        }
        { line = $1 "\t" $2 }
        NR == FNR {
            at_start[line] = $3
            groups[line] = ""
            next
        }
        $3 > at_start[line] + 0 { groups[line] = groups[line] (groups[line] == "" ? "" : " ") group }
        END { for (line in groups) print line "\t" (groups[line] == "" && at_start[line] > 0 ? "start" : groups[line]) }
    ' ./start/counts ./*/counts >../reach.draft
    mv ../reach.draft ../reach
)

# survey_gate FILE...: sets `survey`, its folder, and `gate_seconds`. Sets `surveyed` to false if the
# budget ends first. The whole gate is one group, and needs no counters.
survey_gate() {
    gcov="" surveyed=false
    $whole_gate || find_gcov
    survey=$state/survey-$(digest <<<"$whole_gate $gcov ${only[*]} $*")
    if [ ! -f "$survey/reach" ]; then
        echo "Running the gate without a change" >&2
        mkdir -p "$survey"
        build_with_counters "$@"
        (cd "$state/source" && GCOV_PREFIX=$survey/unused list_groups) || ! in_time ||
            die 1 "the checks cannot be listed: $(cat "$survey/log")"
        in_time || return 0
        { echo start && cut -f1 "$survey/groups" | awk '!seen[$0]++'; } >"$survey/names"
        in_parallel survey_group "$survey/names"
        in_time || return 0
        sum_up_survey
    fi
    gate_seconds=$(awk '{ sum += $2 } END { print int(sum + 1) }' "$survey/costs")
    # shellcheck disable=SC2034 # the caller reads it
    surveyed=true
}

# The C files under these paths, as the copies have them.
files_under() {
    (cd "$state/source" && find "$@" -name '*.[ch]') | sort -u
}
