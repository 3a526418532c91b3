#!/bin/sh
# usage: remake.sh WORK_FOLDER
# Makes the 16 runs that WORK_FOLDER does not hold yet, and rewrites the two tables beside this file.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
mkdir -p "${1:?usage: remake.sh WORK_FOLDER}"
cd "$1"

cases() {
    for gamma in 1.4 1.666667; do
        for pressure in 62500 75000 87500 100000; do echo "$gamma $pressure"; done
    done
}

# usage: reduce WANT RUN STEP...
reduce() {
    want=$1 run=$2
    shift 2
    for step; do
        shift
        set -- "$@" "$run/$step/rho" "$run/$step/U" "$run/$step/p" "$run/$step/T"
    done
    awk -v want="$want" -f "$here/reduce.awk" "$run/parameters" "$@"
}

# The ends reflect sound. The last eleven outputs of a run span one period of that ringing.
coarse_period=$(seq 4800 300 7800)
fine_period=$(seq 3150 450 7650)

# shellcheck disable=SC2086 # lists of steps
mass_flow_row() {
    {
        reduce flow "$1-$2-8" $coarse_period
        reduce flow "$1-$2-12" $fine_period
        reduce flow "$1-$2-8" 1200
        for step in $fine_period; do reduce flow "$1-$2-12" "$step"; done
    } | awk -F, -v run="$1,$2,50000" '
        function abs(x) { return x < 0 ? -x : x }
        { flow[NR] = ($1 + $2) / 2; imbalance[NR] = $1 - $2; backflow[NR] = $3 }
        NR > 3 && abs(flow[NR] - flow[2]) > swing { swing = abs(flow[NR] - flow[2]) }
        END {
            printf "%s,%.4e,%.1e,%.4e,%.1e,%.1e,%.4e,%.3f,%.3f\n", run, flow[2],
                2 * abs(flow[2] - flow[1]) + swing, flow[1], swing, imbalance[2], flow[3],
                backflow[2], backflow[1]
        }'
}

cases | sed 's/$/ 8/' | xargs -P "$(nproc)" -L 1 "$here/solve.sh"
cases | sed 's/\(.*\) \(.*\)/& 12 \1-\2-8/' | xargs -P "$(nproc)" -L 1 "$here/solve.sh"

{
    printf 'gamma,p_in_Pa,p_out_Pa,mass_flow_kg_m_s,uncertainty,mass_flow_coarse,swing,imbalance,'
    echo 'mass_flow_simple,backflow,backflow_coarse'
    cases | while read -r gamma pressure; do mass_flow_row "$gamma" "$pressure"; done
} >mass-flow.csv

{
    echo 'gamma,p_in_Pa,x_m,velocity_x_m_s,pressure_Pa,T_tr_K'
    cases | while read -r gamma pressure; do
        # shellcheck disable=SC2086 # a list of steps
        reduce centreline "$gamma-$pressure-12" $fine_period | sed "s/^/$gamma,$pressure,/"
    done
} >centreline.csv

cp mass-flow.csv centreline.csv "$here"
