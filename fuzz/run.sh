#!/usr/bin/env bash
# Runs each target for some seconds. Further arguments go to libFuzzer.
set -euo pipefail
cd "$(dirname "$0")/.."
declare -i seconds=$1
shift

mkdir -p fuzz/corpus/syntaxes
cp Cargo.lock fuzz/
for seed in mappings/*/example.* examples/*.ttl tests/stores/*.{trig,nq}; do
  cp "$seed" "fuzz/corpus/syntaxes/${seed//\//-}"
done
declare -A longest=([syntaxes]=6000 [reasoning]=100)
# The library has no unsafe code, and with no sanitizer stable Rust will do.
for target in syntaxes reasoning; do
  RAYON_NUM_THREADS=1 cargo fuzz run --sanitizer none "$target" -- -max_total_time="$seconds" -timeout=20 -len_control=0 -max_len=${longest[$target]} -print_final_stats=1 "$@"
done
