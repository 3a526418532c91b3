# Reads a line for each fault (name, summary, verdict, failed checks or cause) and prints them against
# the checks, grouped by the first word of their ids. Exits 1 unless every fault was caught.
{
    name[NR] = $1
    summary[NR] = $2
    width = length($1) > width ? length($1) : width
    count = $3 == "caught" ? split($4, checks, " ") : 0
    outcome[NR] = count ? checks[1] : toupper($3) ($4 == "" ? "" : ": " $4)
    caught += count > 0
    for (k = 1; k <= count; k++) {
        group = checks[k]
        sub(/\/.*/, "", group)
        if (!(group in column)) {
            column[group] = ++columns
            heading[columns] = group
        }
        failures[NR, column[group]]++
    }
}

function cell(row, c) {
    return (row, c) in failures ? failures[row, c] : "."
}

function print_markdown(    row, c) {
    printf "| Fault | What is wrong |"
    for (c = 1; c <= columns; c++) printf " %s |", heading[c]
    printf " First failed check |\n|---|---|"
    for (c = 1; c <= columns; c++) printf "--:|"
    print "---|"
    for (row = 1; row <= NR; row++) {
        printf "| %s | %s |", name[row], summary[row]
        for (c = 1; c <= columns; c++) printf " %s |", cell(row, c)
        printf " %s |\n", outcome[row]
    }
}

function print_text(    row, c, k, left) {
    left = "%-" width "s"
    print "\nFailed checks, by fault and group"
    for (c = 1; c <= columns; c++) {
        printf left, ""
        for (k = 1; k < c; k++) printf "   |"
        printf "   %s\n", heading[c]
    }
    for (row = 1; row <= NR; row++) {
        printf left, name[row]
        for (c = 1; c <= columns; c++) printf "%4s", cell(row, c)
        printf "  %s\n", outcome[row]
    }
}

END {
    if (markdown) print_markdown()
    else print_text()
    printf "\nThe gate caught %d of %d faults.\n", caught, NR
    exit caught < NR || NR == 0
}
