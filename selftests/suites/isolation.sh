#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: isolation.sh [handles|workers|refusals|opaque|pids|exit]...
#
# Two guests at once. "one" has the default settings, and "two" has the others.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

TWO_UID=4242
ACCOUNTING_PIDS=0xb04
UNLISTED_FIRMWARE=0x20808ffe
NOT_SUPPORTED=0x56
NO_PERMISSION=0x1b

# Each guest gets a tenant of its own name, which holds one of everything.
need_tenants() {
	local name job status=0

	[[ ! ${started[one]-} ]] || return 0
	guest start two --handles identity --opaque listed --uid "$TWO_UID" --qemu -no-shutdown &
	job=$!
	need_guest one || status=1
	check "guest two starts" wait "$job" && started[two]=1 || status=1
	((!status)) || { finish || exit; }
	for name in one two; do
		start_tenant "$name" "$name"
		check "a process in guest $name maps and pins memory" does "$name" open map pin
	done
}

part_handles() {
	local virtual real

	need_tenants
	check "a VM's client handles start at 0xc1d00001" answers one client 0xc1d00001
	check "with --handles identity they are the driver's" answers two client "$(real_client two)"

	# Moves the driver's numbers well past the virtual ones, so that no two are equal.
	start_tenant host native
	for _ in {1..8}; do
		does host open
	done
	does one open map pin
	does two open map pin
	eventually holds "$SIM/clients" 3
	virtual=$(ask one client) real=$(real_client one)
	check "the driver knows a translated client by another number" test "$virtual" != "$real"

	check "two cannot reach one's client by its virtual number" does two "trespass $virtual"
	check "two cannot reach one's client by its real number" does two "trespass $real"
	check "one cannot reach two's client" does one "trespass $(real_client two)"
	check "one cannot reach its own client by the real number" does one "trespass $real"
	check "one cannot reach a client of the host's" does one "trespass $(ask host client)"
	check "a client that one gives two's number is its own" does one "twin $(real_client two)"

	start_tenant neighbour one
	check "one shares memory with everyone, as CUDA IPC does" does one share
	check "another process in one can take it" does neighbour open "take $virtual"
	check "a process on the host cannot" answers host "take $real" "$NO_PERMISSION"
	stop_tenant neighbour

	check "one's memory and objects are untouched" does one check
	check "two's memory and objects are untouched" does two check
	check "the host's client is untouched" does host check
	stop_tenant host
}

# workers_are VM UID
workers_are() {
	local status thread threads=0

	for status in $(workers_of_uid "$2"); do
		for thread in "${status%/status}"/task/*/status; do
			threads=$((threads + 1))
			same "2" "$(grep -cE "^[UG]id:(.$2){4}$" "$thread")" &&
				same 3 "$(grep -cE '^Cap(Prm|Eff|Amb):.0{16}$' "$thread")" &&
				grep -qE '^Groups:\s*$' "$thread" || ! cat "$thread" || return
		done
	done
	((threads > 0)) || ! echo "no process of $1 has uid $2"
}

part_workers() {
	local base

	need_tenants
	base=$(</sys/module/nvbroker/parameters/uid_base)
	check "workers have a uid from the range, and no capabilities" \
		workers_are one $((base + $(vm one id)))
	check "workers have the uid of --uid, and no capabilities" workers_are two "$TWO_UID"
}

# refused TENANT COMMAND ANSWER LINE
refused() {
	mark_log native
	answers "$1" "$2" "$3" && logged native "^nvbroker: $1: refused $4" &&
		same 1 "$(log_has native refused | wc -l)"
}

flood_is_limited() {
	local before lines

	before=$(vm one refusals)
	mark_log native
	does one 'flood 1000' || return
	lines=$(new_log native | wc -l)
	echo "$lines lines"
	same 1000 $(($(vm one refusals) - before)) && ((lines < 50))
}

part_refusals() {
	need_tenants
	# Earlier refusals may have used up the log's allowance.
	sleep 6
	check "a denied control is logged by number and name" refused one "control $ACCOUNTING_PIDS" \
		"$NOT_SUPPORTED" 'control 0x0*b04 \(NV0000_CTRL_CMD_GPUACCT_GET_ACCOUNTING_PIDS\)'
	check "a denied escape is logged by number and name" refused one 'escape 0x4d' \
		"$NOT_SUPPORTED" 'escape 0x0*4d \(NV_ESC_RM_ACCESS_REGISTRY\)'
	check "an unknown escape is logged" refused one 'escape 0x7f' EINVAL 'escape 0x0*7f'
	check "an unknown class is logged" refused one 'class 0xfffe' 0x22 'class 0x0*fffe'
	check "a flood of refusals is counted but not logged" flood_is_limited
	check "it does not silence another VM" refused two 'class 0xfffe' 0x22 'class 0x0*fffe'
}

# reaches_driver TENANT COMMAND
reaches_driver() {
	local before

	before=$(<"$SIM/ioctls")
	ask "$@"
	holds "$SIM/ioctls" $((before + 1))
}

stops_at_the_broker() {
	local before answer

	before=$(<"$SIM/ioctls")
	answer=$(ask "$@")
	echo "$answer"
	[[ $answer == 0x* ]] && holds "$SIM/ioctls" "$before"
}

part_opaque() {
	need_tenants
	check "--opaque all passes an unlisted control" reaches_driver one "control $UNLISTED_FIRMWARE"
	check "--opaque all passes any size" reaches_driver one 'firmware 1000'
	check "--opaque listed stops an unlisted control" \
		stops_at_the_broker two "control $UNLISTED_FIRMWARE"
	check "--opaque listed stops an unlisted size" stops_at_the_broker two 'firmware 1000'
	check "--opaque listed passes a listed control" does two 'firmware 332'
	check "CUDA works with --opaque listed and --handles identity" at two cuda_roundtrip
}

# lists PLACE PIDS
lists() {
	same "$2" "$(at "$1" nvidia-smi --query-compute-apps=pid --format=csv,noheader)"
}

lists_two_processes() {
	same 2 "$(nvidia-smi --query-compute-apps=pid --format=csv,noheader | wc -l)"
}

part_pids() {
	need_tenants
	start_tenant host-cuda native
	start_tenant one-cuda one
	check "the host and one each have a CUDA context" eval 'does host-cuda cuda && does one-cuda cuda'
	check "the host's nvidia-smi lists both" lists_two_processes
	check "one's lists its own process, by its own pid" lists one "$(ask one-cuda pid)"
	check "two's lists none" lists two ''
	stop_tenant host-cuda
	stop_tenant one-cuda
}

part_exit() {
	need_tenants
	stop_tenant one
	stop_tenant two
	check "all that two's process held is freed when it exits" vm_holds_nothing two
	stop_guest one

	# Pages that stayed pinned would be the next kernel's. This VMM lingers when its guest is off.
	start_tenant two two
	check "a new process in two maps and pins memory" does two open map pin
	at two /run/rig/busybox poweroff -nf >/dev/null 2>&1 &
	check "all is freed when two powers off" vm_holds_nothing two
	check "its VMM was still there" guest kill two
	wait $!
	stop_tenant two
	stop_guest two
}

run_parts 'handles workers refusals opaque pids exit' "$@"
