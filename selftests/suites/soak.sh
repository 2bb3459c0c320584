#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: soak.sh [MINUTES [SEED]]
#
# Three guests start, work and are killed at random, for 20 minutes by default.
# The seed fixes what each guest does in turn, but not the timing.
#
# The time is split into laps. After each all VMs are removed, and the host's
# memory must be flat by two measures:
#
#  - the broker has freed every block that it allocated, as vm/failalloc counts them;
#  - all memory in use, caches apart, is within GROWTH_KIB of what it was after the first lap.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

GROWTH_KIB=8192
LAP_MINUTES=4
minutes=${1:-20} seed=${2:-1}
declare -A OPTIONS=([a]='--cpus 2' [b]='--transport vsock' [c]='--handles identity')

# In each guest's loop, $name is the guest and its tenant.
busy() {
	start_tenant "$name" "$name"
	does "$name" open map pin touch churn && sleep "0.$((RANDOM % 10))"
}

# The tenant's status says only how it ended.
end_tenant() {
	stop_tenant "$name" 2>/dev/null
	vm_holds_nothing "$name"
}

act_work() {
	busy && does "$name" check && end_tenant
}

act_cuda() {
	start_tenant "$name" "$name"
	does "$name" copier copy copied && end_tenant
}

act_kill_process() {
	busy && at "$name" kill -KILL "$(ask "$name" pid)" && end_tenant
}

act_kill_worker() {
	busy && kill -KILL "$(workers_with_clients "$(vm "$name" uid)")" &&
		answers "$name" join ECONNRESET && end_tenant
}

act_reload() {
	eventually reload_shim "$name"
}

act_kill_vmm() {
	busy && guest kill "$name" && end_tenant && guest restart "$name"
}

act_panic() {
	busy && guest panic "$name" && end_tenant
}

act_remove() {
	busy && nvbroker vm rm "$name" >/dev/null && answers "$name" join ECONNRESET &&
		stop_tenant "$name" && guest stop "$name" && act_start
}

act_start() {
	# shellcheck disable=SC2086
	guest start "$name" --reboots --memory 512M ${OPTIONS[$name]}
}

# Those that need a boot are rarer, as a boot takes as long as ten of the others.
ACTS=(work{,,,,,} kill_process{,,,} kill_worker{,,,} reload cuda{,} kill_vmm panic remove)

# live NAME SEED END: prints each act as it begins it, and stops at the first that fails.
live() {
	local name=$1 act=start

	RANDOM=$2
	until [[ $act != start ]] && ((SECONDS >= $3)); do
		echo "$act"
		"act_$act" || return
		act=${ACTS[RANDOM % ${#ACTS[@]}]}
	done
	guest stop "$name"
}

settled_memory() {
	echo 3 >/proc/sys/vm/drop_caches
	# Much is freed only after a grace period.
	sleep 3
	memory_in_use
}

is_flat() {
	used=$(settled_memory)
	((used - first < GROWTH_KIB)) || ! echo "$first KiB after the first lap, $used now"
}

part_soak() {
	local laps=$((minutes / LAP_MINUTES > 2 ? minutes / LAP_MINUTES : 2))
	local lap name first used number=0 begin=$SECONDS
	local -A jobs=()

	check "the broker loads with its allocations watched" watch_allocations || return
	echo "# $minutes minutes in $laps laps, with seed $seed"
	for ((lap = 1; lap <= laps; lap++)); do
		for name in a b c; do
			number=$((number + 1))
			live "$name" $((seed * 1000 + number)) $((begin + minutes * 60 * lap / laps)) \
				>"$WORK/$name.acts" 2>&1 &
			jobs[$name]=$!
		done
		for name in a b c; do
			if wait "${jobs[$name]}"; then
				pass "lap $lap: guest $name comes through all that befalls it"
			else
				fail "lap $lap: guest $name comes through all that befalls it" "$WORK/$name.acts"
			fi
		done
		((!failed)) || return
		echo "# lap $lap: $(grep -hx '[a-z_]*' "$WORK"/?.acts | sort | uniq -c | xargs)"
		check "lap $lap: the broker and the driver hold nothing" nothing_is_held
		if ((lap == 1)); then
			first=$(settled_memory) used=$first
		else
			check "lap $lap: memory in use has grown by less than $GROWTH_KIB KiB" is_flat
		fi
		echo "# lap $lap: $used KiB in use"
	done
}

if (($# > 2)) || [[ ! $minutes =~ ^[1-9][0-9]{0,3}$ || ! $seed =~ ^(0|[1-9][0-9]{0,5})$ ]]; then
	echo "Bail out! usage: ${0##*/} [MINUTES [SEED]], from 1 to 9999 and from 0 to 999999"
	exit 2
fi
run_parts soak
