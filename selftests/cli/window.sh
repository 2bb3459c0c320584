# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# The windows, as a VMM sees them.

open_window() {
	coproc WINDOW { exec cli_window "/dev/nvbroker/$1"; }
}

# answers REQUEST ANSWER: see cli_window.c.
answers() {
	local answer

	echo "$1" >&"${WINDOW[1]}"
	read -rt 30 -u "${WINDOW[0]}" answer || die "cli_window died at '$1'"
	equal "$1: $answer" "$1: $2"
}

close_window() {
	local input=${WINDOW[1]}

	exec {input}>&-
	wait
}

test_a_window_has_a_true_size_and_says_whose_it_is() {
	local kind size=$((128 * GIB))

	ok nvbroker vm add a --cid 3 --window 128G
	for kind in memory io; do
		open_window "a-$kind"
		answers fstat "$size"
		answers lseek "$size"
		answers fsync 0
		answers "map shared" 0
		answers header "$kind $(<"$VMS/a/id") $size"
		answers "read $((size - 1))" 0
		close_window
	done
}

test_a_window_cannot_be_mapped_privately_or_opened_by_others() {
	local kind

	ok nvbroker vm add a --cid 3 --window 32M
	for kind in memory io; do
		open_window "a-$kind"
		answers "map private" EINVAL
		close_window
		exits 1 "${AS_NOBODY[@]}" cli_window "/dev/nvbroker/a-$kind"
		contains "$err" "Permission denied"
	done
}

test_a_hole_shows_nothing_of_another_vm() {
	local kind hole=$((GIB - 1))

	ok nvbroker vm add a --cid 3 --window 1G
	ok nvbroker vm add b --cid 4 --window 1G
	for kind in memory io; do
		open_window "a-$kind"
		answers "map shared" 0
		answers "write $hole 90" 90
		answers "read $hole" 90
		close_window
		open_window "b-$kind"
		answers "map shared" 0
		answers "read $hole" 0
		close_window
	done
}

test_after_rm_a_mapped_window_shows_scratch_and_keeps_the_module_busy() {
	local kind

	for kind in memory io; do
		ok nvbroker vm add a --cid 3 --window 1G
		open_window "a-$kind"
		answers "map shared" 0
		answers close 0
		answers header "$kind $(<"$VMS/a/id") $GIB"

		ok nvbroker vm rm a
		holds test ! -e "/dev/nvbroker/a-$kind"
		answers header none
		answers "write $((GIB / 2 + 99)) 90" 90
		answers "read $((GIB / 2 + 99))" 90
		exits 1 rmmod nvbroker
		contains "$err" "in use"
		holds test "$(<"$BROKER/held")" -gt 0

		# The name and the CID are free at once, and the old mapping stays cut off.
		ok nvbroker vm add a --cid 3 --window 1G
		answers header none
		ok nvbroker vm rm a

		close_window
		holds eventually has_text "$BROKER/held" 0
		unload nvbroker
	done
}
