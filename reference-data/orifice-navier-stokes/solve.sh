#!/bin/sh
# usage: solve.sh GAMMA INLET_PRESSURE GAP_CELLS [START]
# One steady solution, in the folder GAMMA-INLET_PRESSURE-GAP_CELLS. GAP_CELLS is a multiple of 4.
# rhoCentralFoam starts from the run in the folder START, or else from rhoSimpleFoam, which
# converges fast on a coarse grid but leaves the work of the viscous stresses out.
set -eu
gamma=$1 pressure=$2 gap=$3 start=${4:-}
folder=$gamma-$pressure-$gap
export WM_PROJECT_DIR="${WM_PROJECT_DIR:-/usr/share/openfoam}"

[ -e "$folder/done" ] && exit 0
mkdir "$folder"
cp -R "$(dirname "$0")/case/." "$folder"
cd "$folder"

# usage: run TIME_SCHEME LAST_STEP COMMAND..., with steps counted as for 8 cells in the gap
run() {
    cat >parameters <<END
upstream $((3 * gap));
downstream $((5 * gap));
below $((2 * gap));
gap $gap;
gamma $gamma;
heatCapacity $(awk "BEGIN { print 4124.2 * $gamma / ($gamma - 1) }");
inletPressure $pressure;
timeScheme $1;
steps $(($2 * gap / 8));
interval $((300 * gap / 8));
END
    shift 2
    "$@" >>"log.$1" 2>&1
}

# usage: make_static TIME PATCH PRESSURE
make_static() {
    foamDictionary "$1/p" -precision 10 -entry "boundaryField.$2" \
        -set "{ type fixedValue; value uniform $3; }" >>log.foamDictionary
}

run steadyState 300 blockMesh
if [ -n "$start" ]; then
    run localEuler 300 mapFields "../$start" -consistent -sourceTime latestTime
    make_static 0 inlet "$pressure"
    make_static 0 outlet 50000
    run localEuler 5100 rhoCentralFoam
else
    run steadyState 300 rhoSimpleFoam
    make_static $((300 * gap / 8)) inlet "$pressure"
    make_static $((300 * gap / 8)) outlet 50000
    run steadyState 1200 rhoSimpleFoam
    run localEuler 7800 rhoCentralFoam
fi
touch "done"
