#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: counts.sh [MEASURE]...
#
# Holds the benchmark's counts to their goals. It asserts no time. Both sides spin
# for as long as they may, and a busy machine can only add to a count, so each is
# the least of several passes. It needs the simulated driver, and Linux 6.12.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

# What stands for none in a burst, which starts with both sides asleep.
NONE=0.05

# limit MEASURE NAME COUNT RELATION BOUND: COUNT and BOUND are jq's paths in the row.
limit() {
	[[ " ${chosen[*]} " != *" $1 "* ]] || check "$2" compare "$1" "${@:3}"
}

# A count that is missing fails, though jq puts null below every number.
compare() {
	jq -er --arg name "$1" ".measures[] | select(.name == \$name) | [$2, $4] as [\$a, \$b] |
		(.error // \"wanted \\(\$a) $3 \\(\$b)\"),
		([\$a, \$b] | all(type == \"number\")) and \$a $3 \$b" "$WORK/results"
}

main() {
	local ring=.ring.least_counts

	benchmark run --json --only counts --no-vsock --spin 10000 --rounds 3 "${chosen[@]}" \
		2>&1 >"$WORK/results" | sed -u 's/^/# /'
	check "the benchmark runs" same 0 $?
	[[ -s $WORK/results ]] || return
	benchmark report "$WORK/results" | sed 's/^/# /'

	limit control "each call of a burst reaches the host" $ring.requests '>' "1 - $NONE"
	limit control "and takes one round trip" $ring.round_trips '<' "1 + $NONE"
	limit control "a call in a burst makes no VM exit" $ring.exits '<' $NONE
	limit control "it wakes no worker" $ring.wakeups '<' $NONE
	limit control "it rings no doorbell" "$ring.packets_to_host + $ring.packets_to_guest" '<' $NONE
	limit control "the broker allocates nothing for it" $ring.broker_allocations '<' $NONE
	limit control "nor does the shim" $ring.allocations '<' $NONE

	# These show that the counters above can count.
	limit cold "a cold call makes VM exits" $ring.exits '>=' 1
	limit cold "it wakes a worker" $ring.wakeups '>' 0.5
	limit cold "it rings a doorbell" $ring.packets_to_host '>' 0.5
	limit cold "but only one" $ring.packets_to_host '<' 1.5
	limit process "a new process allocates" $ring.allocations '>=' 1

	limit map "2 MiB of system memory take at most one window fault" $ring.window_faults '<=' 1
	limit map-video "so do 2 MiB of video memory" $ring.window_faults '<=' 1
	limit map "to map and unmap takes 3 round trips" $ring.round_trips '<=' 3
	limit map-video "video memory comes as a huge page, in few VM exits" $ring.exits '<' 20
	limit pin "to pin and unpin 64 MiB takes 3 round trips" $ring.round_trips '<=' 3
	limit write "warm memory takes no window fault" $ring.window_faults '==' 0
	limit event "an event takes one message to the guest" $ring.packets_to_guest '<=' 1
	limit event "and none back" $ring.packets_to_host '==' 0
	limit load "the first call is answered within 3 round trips" $ring.round_trips '<=' 3
	limit cuda "a CUDA start sends fewer requests than it makes ioctls natively" \
		$ring.requests '<' .native.counts.ioctls

	limit idle "an idle VM has workers to watch" .figures.worker_threads '>' 0
	limit idle "they take no CPU time" .figures.worker_cpu_ns '==' 0
	limit idle "the broker ran work to start them" .figures.host_timers_while_starting '>' 0
	limit idle "it now runs no timer and no work" .figures.host_timers '==' 0
	limit idle "nor does the shim" .figures.guest_timers '==' 0
	limit idle "it takes under 4 MiB of the host's memory" .figures.vm_kib '<' 4096
	limit idle "and under 256 KiB more for each process" .figures.process_kib '<' 256

	check "in the end nothing is held" nothing_is_held
}

chosen=("$@")
(($#)) || chosen=(idle control cold process map map-video pin write event load cuda)
if [[ ${NVB_DRIVER-} == sim && -d $BROKER ]]; then
	main
else
	skip "${0##*/}" "runs only under selftests/vm/run --native --driver sim"
fi
finish
