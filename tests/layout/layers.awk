# Reads "may FOLDER OTHER...", "has FOLDER THING" and "uses FOLDER THING FILE", in any order.
# Prints each use of a thing that only forbidden folders have, and fails if there is one.
$1 == "may" {
    known[$2]
    for (i = 2; i <= NF; i++) allowed[$2, $i]
}
$1 == "has" { owners[$3] = owners[$3] " " $2 }
$1 == "uses" { uses[++count] = $0 }

function may_use(folder, thing,    names, n) {
    for (n = split(owners[thing], names, " "); n > 0; n--)
        if ((folder, names[n]) in allowed) return 1
    return 0
}

END {
    for (i = 1; i <= count; i++) {
        split(uses[i], use, " ")
        if (!(use[2] in known)) {
            print use[4] " lies in no layer"
            bad = 1
        } else if (use[3] in owners && !may_use(use[2], use[3])) {
            print use[4] " uses " use[3] " of" owners[use[3]]
            bad = 1
        }
    }
    if (count == 0) print "no file uses anything"
    exit bad || count == 0
}
