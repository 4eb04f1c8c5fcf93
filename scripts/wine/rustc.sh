#!/usr/bin/env bash
# The Linux side of rustc.c: compiles for Windows. It is run from a copy in test-wine's work folder, with a
# number for its result files, and then rustc.exe's whole command line.
work=$(dirname "$(realpath "$0")")
results=$work/rustc.sh.$1
shift 2

if [ "$*" = "--print sysroot" ]; then
    echo "Z:$work" >"$results.out" 2>"$results.err"
else
    words=("${@//\\//}")
    "$work/rust/bin/rustc" --target x86_64-pc-windows-gnu --sysroot "$work/sysroot" \
        "${words[@]/#C:/$work/prefix/drive_c}" >"$results.out" 2>"$results.err"
fi
echo $? >"$results.new"
mv "$results.new" "$results.status"
