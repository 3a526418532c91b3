# Reads a run's parameters, then rho, U, p and T of one or more times, and takes their mean.
# The mesh is that of blockMeshDict.
#   -v want=flow        mass flow upstream and downstream, and the vortex's largest backflow
#   -v want=centreline  x, velocity_x, pressure and temperature in the top row of cells

function grade(size, first, count, span, ratio,    k, growth, sum) {
    growth = ratio ^ (1 / (count - 1))
    for (k = 0; k < count; k++) sum += growth ^ k
    for (k = 0; k < count; k++) size[first + k] = 1e-6 * span * growth ^ k / sum
}

function block(i0, columns, j0, rows,    i, j) {
    for (j = 0; j < rows; j++) for (i = 0; i < columns; i++) cell[i0 + i, j0 + j] = cells++
}

function mean(field, i, j) { return total[field, cell[i, j]] / times[field] }

# The mass flow through column i, or only its part against the stream.
function column(i, backwards,    j, flux, sum) {
    for (j = 0; j < ny; j++) {
        flux = mean("rho", i, j) * mean("U", i, j) * dy[j]
        if (!backwards || flux < 0) sum += flux
    }
    return sum
}

function flow(from, to,    i, sum, span) {
    for (i = 0; i < nx; i++)
        if (x[i] > from && x[i] < to) { span += dx[i]; sum += column(i) * dx[i] }
    return sum / span
}

function backflow(    i, share, most) {
    for (i = up + gap; i < nx; i++) {
        share = -column(i, 1) / column(i)
        if (share > most) most = share
    }
    return most
}

FILENAME ~ /parameters$/ { setting[$1] = $2 + 0; next }
FNR == 1 { field = FILENAME; sub(/.*\//, "", field); times[field]++; state = "header"; n = 0 }
state == "header" && /^internalField/ { state = "size" }
state == "size" && $0 == "(" { state = "values"; next }
state == "values" && $0 == ")" { state = "done" }
state == "values" { sub(/\(/, ""); total[field, n++] += $1 }

END {
    up = setting["upstream"]; down = setting["downstream"]
    below = setting["below"]; gap = setting["gap"]
    nx = up + gap + down; ny = below + gap
    grade(dx, 0, up, 246.319, 0.025); grade(dx, up, gap, 7.362, 1)
    grade(dx, up + gap, down, 246.319, 20)
    grade(dy, 0, below, 42.771, 0.16); grade(dy, below, gap, 7.229, 1)
    block(0, up, 0, below); block(0, up, below, gap); block(up, gap, below, gap)
    block(up + gap, down, 0, below); block(up + gap, down, below, gap)
    for (i = 0; i < nx; i++) { x[i] = edge + dx[i] / 2; edge += dx[i] }

    if (want == "flow")
        printf "%.5e,%.5e,%.4f\n", flow(50e-6, 200e-6), flow(300e-6, 450e-6), backflow()
    else
        for (i = 0; i < nx; i++)
            printf "%.5e,%.2f,%.1f,%.2f\n", x[i], mean("U", i, ny - 1), mean("p", i, ny - 1),
                   mean("T", i, ny - 1)
}
