#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016,SC2317
# The policy core in user space: its invariants, how it scales, and recordings.

set -u
# shellcheck source=selftests/core/lib.sh
. "$(dirname "$(realpath "$0")")/lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

NVBROKER=$TOP/tools/nvbroker/nvbroker
# Made by "random 1 150 FILE". If it stops replaying, so do users' recordings.
OLD=$HERE/format-1.rec

build_all() {
	build tests && make -s -C "$TOP/tools/nvbroker" -j"$(nproc)"
}

# says STATUS PATTERN ARGUMENT...
says() {
	local output status=0

	output=$("$NVBROKER" "${@:3}" 2>&1) || status=$?
	echo "$output"
	is "$status" "$1" && [[ $output =~ $2 ]]
}

# Shows the figures of a test that passes, too.
measure() {
	check "$1" sh -c '"$@" >"$0" 2>&1 || { cat "$0"; exit 1; }' "$WORK/figures" "${@:2}"
	sed 's/^/# /' "$WORK/figures"
}

a_seed_gives_the_same_recording() {
	"$BUILD/random" 7 200 a && "$BUILD/random" 7 200 again && cmp a again &&
		says 0 '^All [0-9]+ steps are the same' replay --diff a again
}

diff_names_the_first_step_that_differs() {
	"$BUILD/random" 7 100 shorter && "$BUILD/damage" forge a forged &&
		says 5 'They part at step [0-9]+ .*Their calls part after [1-9]' replay --diff a shorter &&
		says 5 'part at step [0-9]+ \(the reply to [A-Z_]+\): the status is .*after 0,' \
			replay --diff a forged
}

bad_files_get_a_clear_error() {
	head -c 5000 "$OLD" >short
	{ head -c 5000 "$OLD" && tail -c +5002 "$OLD"; } >gap
	{ head -c 8 "$OLD" && words 2 && tail -c +13 "$OLD"; } >newer
	cat "$OLD" "$OLD" >twice
	: >empty
	says 1 '^nvbroker: short: it is cut short at step [0-9]+' replay short &&
		says 1 '^nvbroker: short: it is cut short' replay --diff "$OLD" short &&
		says 1 '^nvbroker: gap: it is corrupt at step [0-9]+' replay --diff gap "$OLD" &&
		says 1 'it has format 2, and this nvbroker reads format 1' replay newer &&
		says 1 'something follows the end' replay twice &&
		says 1 'it is empty' replay empty &&
		says 1 'it is not a recording' replay "$HERE/small.profile" &&
		says 1 'Is a directory' replay . &&
		says 1 'cannot open missing: No such file' replay missing
}

wrong_command_lines_are_usage_errors() {
	says 2 "missing 'FILE'" replay && says 2 "missing 'FILE'" replay --diff a &&
		says 2 'with -o FILE' record web1 && says 2 "no value for '-o'" record web1 -o &&
		says 2 'a power of two from 1M to 1G' record web1 -o new --buffer 3M &&
		says 2 'is not a VM name' record ../web1 -o new &&
		says 0 '-o, --output FILE' record --help && [[ ! -e new ]]
}

cd "$WORK" || exit
check the_tests_build build_all
measure a_million_operations_keep_the_invariants_and_replay "$BUILD/random" 1 1000000
measure ten_times_the_objects_cost_a_call_no_more "$BUILD/scale"
check a_recording_of_format_1_still_replays says 0 '^All [0-9]+ steps .*: [0-9]{3} calls' replay "$OLD"
check a_seed_gives_the_same_recording a_seed_gives_the_same_recording
"$BUILD/random" 3 30 brief >/dev/null
check a_recording_cut_anywhere_is_refused "$BUILD/damage" cut brief
check a_recording_with_any_byte_changed_is_refused "$BUILD/damage" flip brief
check replay_checks_every_result_payload_and_hash "$BUILD/damage" forge a
check diff_names_the_first_step_that_differs diff_names_the_first_step_that_differs
check replay_names_the_step_that_differs \
	says 5 'part at step [0-9]+ \(the reply to [A-Z_]+\): the status is' replay forged
check bad_files_get_a_clear_error bad_files_get_a_clear_error
check wrong_command_lines_are_usage_errors wrong_command_lines_are_usage_errors
finish
