#!/usr/bin/env bash
# Fuzzes a reader with libFuzzer under ASan and UBSan. Needs Clang.
# The reader "csv" takes tables in all their formats, and goes on to read them as judge does.
# Usage: tests/inputs/fuzz.sh case|csv [SECONDS [LIBFUZZER OPTION]...]
# The corpus stays in build/fuzz for the next call, and so does any input that breaks the reader.
set -euo pipefail
reader=${1:?give the reader: case or csv}
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
work=$root/build/fuzz
flags=(-g -O1 "-fsanitize=address,undefined,float-cast-overflow" -fno-sanitize-recover=all)

cmake -S "$root" -B "$work" -G Ninja -DCMAKE_C_COMPILER=clang -DCMAKE_CXX_COMPILER=clang++ \
    -DCMAKE_BUILD_TYPE=None -DCMAKE_C_FLAGS="${flags[*]}" -DCMAKE_CXX_FLAGS="${flags[*]}" \
    -DESBGK_FUZZ=ON -DESBGK_MPI=OFF >/dev/null
cmake --build "$work" --target "fuzz_$reader" >/dev/null
cd "$root"

mkdir -p "$work/$reader"
if [ "$reader" = case ]; then
    cp verification/examples/*.ini tests/inputs/*.ini "$work/case"
    words=(verification/case/{keys,formula,presets,units}.c verification/case/plausible.c)
else
    cp tests/inputs/tables/* "$work/csv"
    for table in reference-data/channel/*.csv; do
        head -n 5 "$table" >"$work/csv/${table##*/}"
        head -n 5 "$table" | tr ,. ';,' >"$work/csv/comma-${table##*/}"
    done
    iconv -t UTF-16 -f UTF-8 tests/inputs/tables/profile.csv >"$work/csv/wide"
    words=(verification/case/{csv_*,column*,units}.c verification/user/judge/{layout,scales}.c)
fi
grep -ohE '"[][A-Za-z0-9_.:/<>()=^ -]{2,30}"' "${words[@]}" | sort -u >"$work/$reader.words"
cd "$work"
exec "bin/fuzz_$reader" "$reader" -dict="$reader.words" -max_total_time="${2:-600}" -timeout=60 \
    -print_final_stats=1 "${@:3}"
