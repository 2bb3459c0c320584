#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: faults.sh [worker|hang|cut|deaf|reset|vmm|panic|reboot|removal|lost|allocations|
#                   crowd|flood]...
#
# Things go wrong for the guest "victim", or for a VM that a protocol client speaks
# for. All the while the guest "bystander" copies to the same GPU and back with CUDA.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

SLOW_CONTROL=0x214
# No other pin has this many.
PIN_PAGES=37
NOTIFIER=33
GPU_IS_LOST=0xf
CROWD=256 CROWD_VMS=8
VICTIM=(--cpus 2 --reboots --memory 512M)

# What the simulator holds for the bystander alone, between its rounds.
declare -A at_rest=()

# need_bystander [and-victim]: two guests boot faster together.
need_bystander() {
	local file job

	[[ ! ${started[bystander]-} ]] || return 0
	check "the broker loads with its allocations watched" watch_allocations || { finish || exit; }
	if [[ ${1-} ]]; then
		guest start victim "${VICTIM[@]}" &
		job=$!
	fi
	need_guest bystander --memory 512M || { finish || exit; }
	vm bystander uid >"$FAILALLOC/spare_uid"
	start_tenant bystander bystander
	check "the bystander makes a CUDA context" does bystander copier
	if [[ ${1-} ]]; then
		check "guest victim starts" wait "$job" && started[victim]=1
	fi
	for file in clients objects pinned_pages system_pages managed_pages video_bytes os_events; do
		at_rest[$file]=$(<"$SIM/$file")
	done
	does bystander copy
}

need_victim() {
	need_bystander and-victim
	need_guest victim "${VICTIM[@]}" || { finish || exit; }
}

# For parts that need no second guest, whose allocations would be failed or measured too.
need_no_victim() {
	need_bystander
	[[ ! ${started[victim]-} ]] || stop_guest victim
}

# unnoticed WHEN
unnoticed() {
	check "$1: the bystander's copies go on, and are right" does bystander copied
}

driver_is_at_rest() {
	local file

	for file in "${!at_rest[@]}"; do
		eventually holds "$SIM/$file" "${at_rest[$file]}" || return
	done
}

# is_clean VM CONNECTIONS
is_clean() {
	eventually holds "$BROKER/vms/$1/connections" "$2" && vm_holds_nothing "$1" &&
		eventually no_workers "$(vm "$1" uid)" && driver_is_at_rest
}

works() {
	same 'ok ok ok ok' "$(at "$1" tenant <<<$'open\nmap\npin\ncheck' | paste -sd ' ')"
}

# recovers FAULT [GUEST]
recovers() {
	local name=${2-victim}

	check "$1: the host is clean" is_clean "$name" 1
	check "$1: a new process works" works "$name"
	unnoticed "$1"
}

# start_busy [GUEST]: the tenant "busy" gets one of everything.
start_busy() {
	start_tenant busy "${1-victim}"
	does busy open map pin "listen $NOTIFIER" >"$WORK/busy" || fail "a process gets ready" "$WORK/busy"
}

# hang FILE KEY COMMAND: has the tenant "busy" hang in the driver.
hang() {
	local before

	before=$(<"$SIM/held")
	echo "$2" >"$SIM/$1"
	does busy "$3" && eventually holds "$SIM/held" $((before + 1))
}

release() {
	echo 0 >"$SIM/$1"
}

# socket_vm NAME [OPTION]...: a VM for protocol clients. Prints the path that they connect to.
socket_vm() {
	nvbroker vm add "$1" --vsock-socket "$WORK/$1" "${@:2}" >/dev/null &&
		echo "$WORK/$1_$(</sys/module/nvbroker/parameters/port)"
}

# The driver may finish the call before its thread dies, and then the reply still goes out.
call_ends() {
	ask busy join | grep -xE 'ok|ECONNRESET'
}

part_worker() {
	local worker

	need_victim
	start_busy
	worker=$(workers_with_clients "$(vm victim uid)")
	start_tenant neighbour victim
	does neighbour open map
	check "worker: a call is under way" hang hold_control "$SLOW_CONTROL" block
	check "worker: it is killed" kill -KILL "$worker"
	check "worker: the call ends" call_ends
	release hold_control
	check "worker: the next gets ECONNRESET" answers busy ping ECONNRESET
	check "worker: mappings give SIGBUS" does busy unmapped
	check "worker: another process of the guest is unharmed" does neighbour check
	stop_tenant busy
	stop_tenant neighbour
	recovers worker
}

is_killed() {
	at victim kill -KILL "$(ask busy pid)"
	stop_tenant busy
	same 137 $?
}

is_kept() {
	eventually holds "$BROKER/vms/victim/clients" 1 && holds "$SIM/held" 1
}

part_hang() {
	need_victim
	start_busy
	check "hang: a call hangs in the driver" hang hang_control "$SLOW_CONTROL" block
	unnoticed "hang, while it lasts"
	check "hang: its process can make other calls" does busy check
	check "hang: so can a new process" works victim
	check "hang: its process can be killed" is_killed
	check "hang: its client is kept while the call lasts" is_kept
	release hang_control
	recovers hang
}

part_cut() {
	need_victim
	check "cut: vsock closes inside a header, a payload and a reply" at victim nuisance vsock cut
	recovers cut
}

# between LEAST MOST FILE
between() {
	local value

	value=$(<"$3")
	((value >= $1 && value <= $2)) || ! echo "$3 is $value, not from $1 to $2"
}

part_deaf() {
	local socket

	need_victim
	start_tenant small victim nuisance vsock deaf 4096
	check "deaf: over vsock, the host stops reading from one that reads no replies" does small wait
	check "deaf: the guest's other connection is served" works victim

	# The host keeps up to 64 MiB of requests, and as much again for their replies.
	socket=$(socket_vm deaf)
	start_tenant large native nuisance "$socket" deaf $((1 << 20))
	check "deaf: so it does on a Unix socket, with the largest requests" does large wait
	check "deaf: it keeps no more than the limit" \
		between $((32 << 20)) $((136 << 20)) "$FAILALLOC/live_bytes"
	unnoticed "deaf, while it lasts"
	check "deaf: vm rm does not wait for it" nvbroker vm rm deaf
	stop_tenant large
	stop_tenant small
	recovers deaf
}

# Resetting the device takes our own way into the guest too, so this runs there by itself.
# shellcheck disable=SC2016
RESET_VSOCK='
	driver=/sys/bus/virtio/drivers/vmw_vsock_virtio_transport
	device=$(basename "$driver"/virtio*)
	ask() { echo "$1" >&3 && read -r answer && echo "$answer"; }
	mkfifo /tmp/commands
	tenant </tmp/commands | {
		exec 3>/tmp/commands
		ask open; ask map; ask pin; ask churn
		echo "$device" >"$driver/unbind"
		ask join; ask lost
		echo "$device" >"$driver/bind"
	} >/tmp/answers
	mv /tmp/answers /tmp/reset'

# Each look takes time from the guest, so they are few.
reset_gave() {
	local deadline=$((SECONDS + 90))

	until ((SECONDS > deadline)); do
		sleep 3
		timeout 10 guest run victim -- paste -sd ' ' /tmp/reset >"$WORK/reset" && break
	done
	holds "$WORK/reset" "$1"
}

part_reset() {
	need_victim
	reload_shim victim ring=N
	at victim setsid -f sh -c "$RESET_VSOCK" </dev/null >/dev/null 2>&1
	check "reset: vsock is reset under long calls, which get ECONNRESET; mappings give SIGBUS" \
		reset_gave 'ok ok ok ok ECONNRESET ok'
	# The host hears of the reset when the guest connects again.
	check "reset: a new process connects" works victim
	recovers reset
	reload_shim victim
}

part_vmm() {
	local killer

	need_victim
	start_busy
	check "vmm: a call hangs" hang hang_control "$SLOW_CONTROL" block
	check "vmm: a pin hangs" hang hang_pin "$PIN_PAGES" "pinning $PIN_PAGES"
	echo 1 >"$SIM/migrate"
	check "vmm: a fault hangs" hang hang_fault "$(ask busy managed)" touch
	guest kill victim &
	killer=$!
	unnoticed "vmm, killed in all three"
	check "vmm: all three are still in the driver" holds "$SIM/held" 3
	release hang_fault
	check "vmm: it ends when its fault does" wait "$killer"
	check "vmm: the pages stay pinned while the driver has them" \
		between "$PIN_PAGES" 1000 "$BROKER/vms/victim/pinned_pages"
	release hang_pin
	release hang_control
	stop_tenant busy 2>/dev/null
	check "vmm: all is freed when the calls return" is_clean victim 0
	check "vmm: the same VM starts again" guest restart victim
	recovers vmm
}

# goes_down panic|reboot
goes_down() {
	need_victim
	start_busy
	check "$1: a process is at work" does busy touch churn
	check "$1: the guest goes down, and comes up in the same VMM" guest "$1" victim
	stop_tenant busy
	recovers "$1"
}

part_panic() {
	goes_down panic
}

part_reboot() {
	goes_down reboot
}

# Without a handler for SIGBUS, a process that touches a lost mapping dies of it.
cuda_fails() {
	local answer status

	answer=$(ask cuda copied)
	stop_tenant cuda
	status=$?
	echo "$answer, status $status"
	[[ $answer == 'CUDA error'* ]] || ((status == 128 + 7))
}

is_freed() {
	! grep "^$1 " "$SIM/client_list"
}

part_removal() {
	local cid remover old

	need_victim
	cid=$(vm victim cid)
	start_busy
	old=$(real_client victim)
	start_tenant cuda victim
	start_tenant load victim
	check "removal: the guest copies with CUDA, and makes calls" \
		eval 'does cuda copier copy && does load open map touch churn'
	check "removal: one call hangs" hang hang_control "$SLOW_CONTROL" block
	nvbroker vm rm victim >/dev/null &
	remover=$!
	check "removal: the hung call gets ECONNRESET" answers busy join ECONNRESET
	check "removal: so do those under way" answers load join ECONNRESET
	check "removal: descriptors hang up, and mappings give SIGBUS" does load lost
	check "removal: the CUDA program fails, and does not hang" cuda_fails
	unnoticed "removal, while vm rm waits"
	stop_tenant busy
	stop_tenant load
	stop_guest victim
	check "removal: vm rm ends although the call has not" wait "$remover"

	# Its GPU is the one that the bystander does not use, for the next part.
	check "cid: another VM starts with the same CID" \
		guest start heir --cid "$cid" --handles identity --gpu 1 --memory 512M && started[heir]=1
	check "cid: the old VM's call still hangs" holds "$SIM/held" 1
	start_tenant heir heir
	check "cid: the new VM cannot reach the old one's client" does heir open map "trespass $old"
	release hang_control
	check "removal: the clean-up follows when the call returns" eventually is_freed "$old"
	check "cid: it takes nothing from the new VM" does heir check
	stop_tenant heir
	recovers cid heir
}

part_lost() {
	need_no_victim
	need_guest heir --gpu 1 --memory 512M || return
	start_busy heir
	start_tenant cuda heir
	check "lost: a guest copies with CUDA on the second GPU" does cuda copier copy copied
	echo '1 lost' >"$SIM/presence"
	check "lost: when it falls off the bus, CUDA gives an error" cuda_fails
	check "lost: a control gets NV_ERR_GPU_IS_LOST" answers busy 'firmware 332' "$GPU_IS_LOST"
	check "lost: so does a new process" same "$GPU_IS_LOST" "$(at heir tenant <<<open)"
	unnoticed "lost, on the other GPU"

	echo '1 unplugged' >"$SIM/presence"
	echo "1 $NOTIFIER 1" >"$SIM/notify"
	check "lost: once it is unplugged, its next wake-up is POLLHUP" does busy hangup
	check "lost: calls on its node get EINVAL" answers busy pin EINVAL
	check "lost: opening its node gets ENODEV" same ENODEV "$(at heir tenant <<<open)"
	check "lost: a VM that would have it is not added" \
		fails_saying nvidia1 nvbroker vm add other --cid 77
	stop_tenant busy
	check "lost: all is freed without the GPU" is_clean heir 1
	echo '1 present' >"$SIM/presence"
	recovers "lost, and reset" heir
	stop_guest heir
}

part_allocations() {
	need_no_victim
	check "allocations: each fails in turn; nothing stays held, and the next try works" starve
	sed 's/^/# /' "$WORK/check" | tail -n 1
	check "allocations: the driver is clean" driver_is_at_rest
	unnoticed allocations
}

part_crowd() {
	local sockets=() i

	need_no_victim
	for ((i = 0; i < CROWD_VMS; i++)); do
		sockets+=("$(socket_vm "crowd$i")")
	done
	start_tenant crowd native crowd "$CROWD" "${sockets[@]}"
	check "crowd: $CROWD protocol clients connect at once" does crowd gather
	check "crowd: the driver has a client for each" \
		holds "$SIM/clients" $((at_rest[clients] + CROWD))
	check "crowd: all make calls together" does crowd call
	stop_tenant crowd
	check "crowd: the host is clean when they hang up" crowd_has_left
	unnoticed crowd
}

crowd_has_left() {
	local i

	for ((i = 0; i < CROWD_VMS; i++)); do
		vm_holds_nothing "crowd$i" && nvbroker vm rm "crowd$i" || return
	done
	driver_is_at_rest
}

# Notes the most memory that was in use.
flooded_enough() {
	local used

	used=$(memory_in_use)
	((used < peak)) || peak=$used
	ask flood count >"$WORK/flood"
	grep ^enough "$WORK/flood" || ! cat "$WORK/flood"
}

# A VM may log 10 lines in 5 seconds.
log_is_bounded() {
	local lines most=$((10 * ((SECONDS - $1) / 5 + 2)))

	lines=$(new_log native | grep -vc 'selftests: mark')
	((lines > 0 && lines <= most)) || ! echo "$lines lines, not 1 to $most: $(new_log native | tail)"
}

part_flood() {
	local socket before peak=0 start=$SECONDS

	need_no_victim
	socket=$(socket_vm flood --max-connections 16 --max-processes 16)
	before=$(memory_in_use)
	mark_log native
	start_tenant flood native nuisance "$socket" flood
	check "flood: a VM floods with calls, refusals, doorbells, connections and processes" \
		eventually flooded_enough
	unnoticed "flood, while it lasts"
	flooded_enough | sed 's/^/# /'
	echo "# memory in use grew by $((peak - before)) KiB"
	check "flood: the host's memory grows by less than 48 MiB" test $((peak - before)) -lt 49152
	stop_tenant flood
	check "flood: the host's log takes 10 lines in 5 seconds at most" log_is_bounded "$start"
	check "flood: the host is clean afterwards" is_clean flood 0
	nvbroker vm rm flood >/dev/null
}

# The last part, whichever others ran.
part_end() {
	[[ ${started[bystander]-} ]] || return 0
	echo "# the bystander made $(ask bystander progress)"
	stop_tenant bystander
}

PARTS='worker hang cut deaf reset vmm panic reboot removal lost allocations crowd flood'
read -ra parts <<<"${*:-$PARTS}"
run_parts "$PARTS" "${parts[@]}" end
