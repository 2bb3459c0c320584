#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: lifecycle.sh [parameters|modprobe|version|ring|reconnect|bare|reload]...
#
# Loading and unloading both modules, their parameters, and a broker that is
# missing, goes away or does not know the guest.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

IVSHMEM_IDS='0x1af4 0x1110'

# Whether a new process in a guest can use the driver.
works() {
	same ok "$(at "$1" tenant <<<open)"
}

maps() {
	same $'ok\nok\nok' "$(at "$1" tenant <<<$'open\nmap\ncheck')"
}

open_fails_soon() {
	local start=$SECONDS answer

	answer=$(at "$1" tenant <<<open)
	echo "open gave $answer after $((SECONDS - start)) s"
	[[ $answer == E* && $answer != ENOENT ]] && ((SECONDS - start < 15))
}

# Prints the addresses of the windows, as the parameter takes them.
window_addresses() {
	# shellcheck disable=SC2016
	at one sh -c 'for device in /sys/bus/pci/devices/*; do
		[ "$(cat "$device/vendor") $(cat "$device/device")" != "$0" ] ||
			sed -n "3s/ .*//p" "$device/resource"
	done' "$IVSHMEM_IDS" | paste -sd ,
}

# A shim that cannot connect may refuse to load, or load and fail each open().
is_refused() {
	mark_log one
	if reload_shim one "${@:2}"; then
		open_fails_soon one || return
	fi
	logged one "$1"
}

loads_and_maps() {
	mark_log one
	reload_shim one "$@" && logged one 'connected .*over the ring' && maps one
}

wrong_window_is_noticed() {
	local addresses=$1 size=$2

	# The second half of a window has no header.
	mark_log one
	if reload_shim one "shmem_phys=$((${addresses%,*} + size / 2))" "shmem_size=$((size / 2))"; then
		logged one 'connected .*over vsock' && works one || return
	fi
	logged one 'nvidia-shim: .*not .*window'
}

part_parameters() {
	local addresses size

	need_guest one || return
	check "the right client_id is accepted" loads_and_maps "client_id=$(vm one id)"
	check "a wrong client_id is refused, and the log says so" \
		is_refused 'nvidia-shim: .*client_id' "client_id=$(($(vm one id) + 1))"
	check "with no broker at broker_port, open fails soon and the log says why" \
		is_refused 'nvidia-shim: .*(connect|broker).*9997' broker_port=9997

	addresses=$(window_addresses) size=$(vm one window_size)
	check "shmem_phys and shmem_size name the windows" \
		loads_and_maps "shmem_phys=$addresses" "shmem_size=$size,$size"
	check "memory that is no window is noticed" wrong_window_is_noticed "$addresses" "$size"
	check "shmem_phys without shmem_size is refused" \
		fails_saying 'Invalid argument' reload_shim one "shmem_phys=$addresses"
	check "the shim loads again" loads_and_maps
}

shim_yields_major_195() {
	mark_log one
	at one rmmod nvidia_shim && at one modprobe major195 &&
		fails_saying busy at one modprobe nvidia-shim &&
		logged one 'nvidia-shim: .*195.*nvidia'
}

no_files_are_left() {
	at one sh -c '! ls -d /dev/nvidia* && ! ls -d /proc/driver/nvidia && ! grep uvm /proc/devices'
}

part_modprobe() {
	need_guest one || return
	check "loading nvidia and nvidia-uvm is harmless" at one modprobe -a nvidia nvidia-uvm nvidia_uvm
	check "the driver still works" works one

	start_tenant user one
	does user open
	check "the shim stays while it is in use" fails_saying 'in use' at one rmmod nvidia_shim
	stop_tenant user
	check "with major 195 taken, loading fails and says so" shim_yields_major_195
	check "that leaves no file behind" no_files_are_left
	check "the host holds nothing for an unloaded shim" \
		eventually holds "$BROKER/vms/one/connections" 0
	at one rmmod major195
	check "loading nvidia brings the shim" at one modprobe nvidia
	check "and it works" maps one
}

part_version() {
	local known

	need_guest one || return
	known=$(head -n 1 "$BROKER/profiles")
	echo 610.12 >"$SIM/version"
	check "a driver with no profile is refused when a VM is added" \
		fails_saying "610\.12.*$known" nvbroker vm add other --cid 77
	check "and when a guest connects" is_refused "nvidia-shim: .*610\.12.*$known"
	echo >"$SIM/version"
	check "the guest connects by itself once the driver is a known one" \
		logged one 'connected .*over the ring'
	check "and works" maps one
}

block_a_call() {
	echo 0x214 >"$SIM/hold_control"
	does user block && eventually holds "$SIM/held" 1
}

# Gives the replies of the first ring an impossible head.
break_ring() {
	/usr/bin/python3 -ISc 'import mmap, os, sys
mmap.mmap(os.open(sys.argv[1], os.O_RDWR), 8192)[4096 + 1408 + 3] = 0x7f' "/dev/nvbroker/$1-memory"
}

# The guest has one CPU, so nothing else there can end a poll that goes on for ever.
part_ring() {
	need_guest one || return
	check "no other process has a ring" eventually holds "$BROKER/vms/one/processes" 0
	start_tenant user one
	check "a process makes calls" does user open ping
	check "its ring is broken" break_ring one
	# A call that was only held would end with its worker, and its reply would mend the ring.
	echo 0x214 >"$SIM/hang_control"
	does user block
	check "a call that polls it gets ECONNRESET" answers user join ECONNRESET
	echo 0 >"$SIM/hang_control"
	stop_tenant user
	check "a new process works" maps one
}

part_reconnect() {
	local cid remover

	need_guest one || return
	cid=$(vm one cid)
	start_tenant user one
	check "a process keeps reading all kinds of memory" does user open map pin touch
	check "and has a call blocked in the driver" block_a_call
	nvbroker vm rm one >"$WORK/rm" 2>&1 &
	remover=$!
	check "when the VM is removed, the blocked call gets ECONNRESET" answers user join ECONNRESET
	echo 0 >"$SIM/hold_control"
	check "vm rm succeeds" wait "$remover"
	check "a new call gets ECONNRESET" answers user ping ECONNRESET
	check "descriptors hang up, and mappings give SIGBUS" does user lost
	check "the driver holds nothing of the VM's" eventually holds "$SIM/files" 0
	check "the VMM's windows keep the module busy" fails_saying 'in use' rmmod nvbroker

	mark_log native
	check "a guest with an unknown CID cannot open the driver" open_fails_soon one
	check "the host's log says how to add it" logged native "nvbroker: .*vm add .*--cid $cid"
	nvbroker vm add one --cid "$cid" >/dev/null
	check "once it is added, a new process connects" works one
	check "the old descriptor stays dead" answers user ping ECONNRESET
	check "the old process can open again" does user open ping
	stop_tenant user
	stop_guest one
}

gpus_stay_started() {
	local starts

	starts=$(<"$SIM/gpu_starts")
	holds "$SIM/gpus_running" 2 && at bare nvidia-smi -L | grep '^GPU 1: ' &&
		holds "$SIM/gpus_running" 2 && holds "$SIM/gpu_starts" "$starts"
}

mapping_fails_clearly() {
	mark_log bare
	[[ $(at bare tenant <<<$'open\nmap') == ok$'\n'E* ]] && logged bare 'nvidia-shim: .*window'
}

# A VM with no windows does not keep the module busy.
part_bare() {
	local cid

	need_guest bare --window-device none || return
	check "with no windows, calls go over vsock" logged bare 'connected .*over vsock'
	check "no guest waits for a GPU to start" gpus_stay_started
	check "a mapping fails, and the log says why" mapping_fails_clearly

	cid=$(vm bare cid)
	start_tenant user bare
	does user open
	nvbroker vm rm bare >/dev/null
	check "the broker unloads under a running guest" eventually rmmod nvbroker
	check "the guest's calls get ECONNRESET" answers user ping ECONNRESET
	mark_log bare
	check "with no broker, open fails soon" open_fails_soon bare
	check "and the log says why" logged bare 'nvidia-shim: .*(connect|broker)'

	check "the broker loads on another port" modprobe nvbroker port=9000
	nvbroker vm add bare --cid "$cid" >/dev/null
	stop_tenant user
	check "the shim follows it with broker_port" reload_shim bare broker_port=9000
	check "and works" works bare
	stop_guest bare
	eventually rmmod nvbroker && modprobe nvbroker
}

serves_a_client() {
	socket_test -t carries_calls_to_the_driver | grep -x 'ok 1 socket.carries_calls_to_the_driver'
}

# vm add makes the device nodes.
adds_a_vm() {
	nvbroker vm add other --cid 77 && nvbroker vm rm other && serves_a_client
}

part_reload() {
	[[ ! ${started[one]-} ]] || stop_guest one
	check "nothing is held" nothing_is_held
	check "the broker and the driver unload" eventually rmmod nvbroker nvsim
	rm -f /dev/nvidia*
	check "the broker loads before the driver" modprobe -a nvbroker nvsim
	check "and serves a client" adds_a_vm
	check "the driver unloads beneath the idle broker" eventually rmmod nvsim
	rm -f /dev/nvidia*
	check "the broker loads after the driver" eval 'rmmod nvbroker && modprobe -a nvsim nvbroker'
	check "and serves a client again" adds_a_vm
}

run_parts 'parameters modprobe version ring reconnect bare reload' "$@"
