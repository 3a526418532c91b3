# Reads the rows of ranks.sh (case, ranks, seconds a step, peak bytes, halo bytes), and prints the
# measurement and the prediction. docs/performance.md states the model.
BEGIN {
    velocities = 40 * 40
    cell_bytes = 3 * 8 * velocities
    bandwidth = 12.5e9 / 32  # assumed: a 100 Gbit/s link, shared by the 32 ranks of a node
    latency = 5e-6           # assumed
}

!(($1, $2) in seconds) || $3 < seconds[$1, $2] {
    seconds[$1, $2] = $3
    peak[$1, $2] = $4
    halo[$1, $2] = $5
}

# Cells in the halo of an inner part. Parts are squares, or strips while squares would be taller
# than the domain.
function halo_cells(ranks, cells, height, depth) {
    if (ranks == 1)
        return 0
    if (cells > height * height)
        return 2 * depth * height
    return (sqrt(cells) + 2 * depth) ^ 2 - cells
}

# Nothing is taken to overlap. A step has eight halo messages and two sums, each up and down a tree.
function step_seconds(ranks, cells, height, depth,    bytes, hops) {
    bytes = halo_cells(ranks, cells, height, depth) * cell_bytes
    hops = ranks == 1 ? 0 : 8 + 4 * log(ranks) / log(2)
    return cells * velocities * per_update + bytes * (2 * per_byte + 1 / bandwidth) + hops * latency
}

function efficiency(ranks, cells, height, depth) {
    return 100 * step_seconds(1, cells) / step_seconds(ranks, cells, height, depth)
}

END {
    print "| Measured | Time a step | Peak memory of a rank |\n|---|---|---|"
    for (ranks = 1; ranks <= 2; ranks++)
        printf "| %s | %.1f ms | %.0f MB |\n", ranks == 1 ? "1 rank" : "2 ranks",
            1e3 * seconds["large", ranks], peak["large", ranks] / 1e6
    printf "| Ratio | %.2f times as fast | %.0f%% |\n\n", seconds["large", 1] / seconds["large", 2],
        100 * peak["large", 2] / peak["large", 1]

    per_update = seconds["large", 1] / updates
    per_byte = (seconds["narrow", 2] - seconds["narrow", 1] / 2) / halo["narrow", 2]
    if (per_byte < 0)
        per_byte = 0
    printf "Measured costs: %.2f ns an update, and %.2f ns for each halo byte sent or received.\n\n",
        1e9 * per_update, 1e9 * per_byte

    print "| Ranks (predicted) | Strong: time a step | Memory a rank | Efficiency | At CFL 0.45 " \
        "| Weak: efficiency |\n|---|---|---|---|---|---|"
    count = split("1 8 32 128 512 1000", list, " ")
    for (k = 1; k <= count; k++) {
        ranks = list[k]
        cells = 3260 * 332 / ranks
        printf "| %d | %.3g s | %.3g GB | %.0f%% | %.0f%% | %.0f%% |\n", ranks,
            step_seconds(ranks, cells, 332, 5),
            (2 * cells + 4 * halo_cells(ranks, cells, 332, 5)) * cell_bytes / 1e9,
            efficiency(ranks, cells, 332, 5), efficiency(ranks, cells, 332, 2),
            efficiency(ranks, 128 * 128, 1e9, 5)
    }
}
