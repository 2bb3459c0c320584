#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2317
# A short run of each fuzzer, from a fixed seed. For long ones, see "fuzz".

set -u
# shellcheck source=selftests/core/lib.sh
. "$(dirname "$(realpath "$0")")/lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

declare -A RUNS=([core]=1000 [message]=100000 [profile]=20000 [profile_text]=5000 [recording]=1500)

# The work directory does not last, so an input that fails is kept elsewhere.
finds_nothing() {
	local log=$WORK/$1.log found

	if run_fuzzer "$1" "$WORK/$1" -seed=1 -runs="${RUNS[$1]}" >"$log" 2>&1; then
		grep -q "^Done ${RUNS[$1]} runs" "$log"
		return
	fi
	grep -E -m 16 'ERROR|runtime error|not true|part at|^ +#[0-9]' "$log"
	mkdir -p "$OUT"
	for found in "$WORK/$1"/*-*; do
		cp "$found" "$OUT/" && echo "To repeat it: $BUILD/fuzz_$1 $OUT/${found##*/}"
	done
	return 1
}

check the_fuzzers_build build fuzzers
for fuzzer in "${FUZZERS[@]}"; do
	check "fuzzing_the_${fuzzer}_finds_nothing" finds_nothing "$fuzzer"
done
finish
