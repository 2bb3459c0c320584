#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: doctor.sh [host|vmm|guest|shim|boots]...
#
# Makes real mistakes, one at a time, and sees that nvbroker doctor names that one and
# no other. Where it gives a command, that command must mend it. The parts "shim" and
# "boots" are slow, and run only if named.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

RAM=/dev/shm/web.ram
vmm=

# finds PLACE 'CHECK...' PATTERN: just those fail, the last of them so.
finds() {
	local status failures detail

	at "$1" nvbroker doctor --json >"$WORK/report"
	status=$?
	{ read -r failures && read -r detail && read -r remedy; } < <(jq -r '
		[.checks[] | select(.verdict == "failed")] |
		(map(.check) | join(" ")), last.detail, last.remedy' "$WORK/report")
	same "$2" "$failures" && same "$((${#2} > 0))" "$status" && [[ $detail =~ $3 ]] &&
		[[ -z $2 || $remedy != null ]] || ! grep -B3 -A2 'verdict": "[fw]' "$WORK/report"
}

# Every check that applies was made, and found nothing wrong. Those of VFIO warn of a host
# that has no IOMMU.
is_healthy() {
	finds "$1" '' '' &&
		same '' "$(jq -r '.checks[] | select(.verdict != "ok") |
			select(.check | startswith("vfio-") | not) | tostring' "$WORK/report")"
}

# mends PLACE CHECK PATTERN
mends() {
	finds "$@" && at "$1" bash -c "$remedy" && finds "$1" '' ''
}

part_host() {
	check "a sound host is healthy" is_healthy native

	rmmod vhost_vsock
	check "no vhost-vsock" mends native vhost-vsock 'vhost_vsock is installed, but not loaded'

	echo 999.12 >"$SIM/version"
	check "an unknown driver" finds native profile 'driver 999.12 is unknown'
	echo >"$SIM/version"

	rm /dev/nvidia-uvm && mknod -m 666 /dev/nvidia-uvm c 1 3
	check "a stale UVM node" mends native nodes "/dev/nvidia-uvm is not the driver's"

	umount /sys/kernel/config
	check "no configfs" mends native configfs 'there is no /sys/kernel/config/nvbroker'

	mount -t tmpfs none /usr/libexec/nvbroker
	check "no worker" finds native worker 'nvbroker-worker is missing'
	umount /usr/libexec/nvbroker

	NVBROKER_CONFIG_DIR=$WORK/etc nvbroker vm define db --cid 9 >/dev/null
	sed -i 's/^cid/cdi/' "$(find "$WORK/etc" -type f -name 'db*')"
	NVBROKER_CONFIG_DIR=$WORK/etc check "a mistyped stored file" finds native stored 'db.* has a mistake'

	rmmod nvbroker
	check "no broker" mends native module 'nvbroker is installed, but not loaded'
}

add_web() {
	nvbroker vm add web --cid 3 --window 64M "$@"
}

web_arguments() {
	nvbroker vm args web --for qemu --memory 128M "$@"
}

# start_vmm ARGUMENTS: QEMU sets the machine up, and never runs it.
start_vmm() {
	eval "qemu-system-x86_64 -accel kvm -M q35 -nodefaults -display none -S -daemonize \
		-pidfile $WORK/vmm.pid $1" && vmm=$(<"$WORK/vmm.pid")
}

stop_vmm() {
	[[ $vmm ]] || return 0
	kill -KILL "$vmm"
	eventually test ! -d "/proc/$vmm"
	vmm=
}

# vmm_mistake ARGUMENTS 'CHECK...' PATTERN
vmm_mistake() {
	stop_vmm
	start_vmm "$1" && finds native "${@:2}"
}

private_window() {
	fails_saying 'Invalid argument' start_vmm "${1/web-io,size=64M,share=on/web-io,size=64M,share=off}" &&
		finds native window-sharing 'private mapping of /dev/nvbroker/web-io'
}

sees_less_without_root() {
	setpriv --reuid 65534 --regid 65534 --clear-groups nvbroker doctor web >"$WORK/report" &&
		grep '^  skip  A VMM runs it: only root' "$WORK/report"
}

part_vmm() {
	local good

	add_web --ram "$RAM"
	good=$(web_arguments)
	check "a private window" private_window "$good"
	check "the right arguments mend that" vmm_mistake "$good" '' ''
	check "an ordinary user is told what was skipped" sees_less_without_root

	nvbroker vm rm web && add_web --ram "$RAM"
	check "a VM added anew under its VMM" finds native windows 'a VM that has been removed since'

	check "a wrong CID" vmm_mistake "${good/guest-cid=3/guest-cid=4}" cid 'CID 4, and not 3'
	check "a missing window" vmm_mistake "$(web_arguments --window-device none)" windows \
		'web-memory is missing'
	check "a mistyped window" vmm_mistake "${good/web-io/wbe-io}" windows 'wbe-io, a regular file'
	check "RAM that is mapped privately" vmm_mistake "${good/128M,share=on/128M,share=off}" ram \
		"maps $RAM privately"

	# The mistyped file keeps the folder there, as another VM's windows would.
	stop_vmm
	nvbroker vm rm web
	start_vmm "$good" && stop_vmm && add_web --ram "$RAM"
	check "a VMM that started before its VM was added" mends native window-files \
		'web-memory is a regular file'

	nvbroker vm rm web && add_web
	check "anonymous RAM" vmm_mistake "$(nvbroker vm args web --for qemu) -m 128M" ram 'not shared'
	stop_vmm
	start_vmm "$(web_arguments)"
	check "a memfd that was never named" mends native ram 'names no --ram file'
	stop_vmm
	nvbroker vm rm web && add_web && rm "$RAM"
	start_vmm "$(nvbroker vm args web --for qemu) -m 64M -machine memory-backend=ram \
		-object memory-backend-file,id=ram,mem-path=$RAM,size=64M,share=on"
	check "or a file of a window's size" mends native ram 'names no --ram file'
	stop_vmm

	echo 0 >"$BROKER/vms/web/enable"
	check "a disabled VM" mends native enabled 'cannot connect'
	nvbroker vm rm web
	rm -f "$RAM" /dev/nvbroker/wbe-io
}

part_guest() {
	local cid

	need_guest one || return
	cid=$(vm one cid)
	check "a sound guest is healthy" is_healthy one
	check "and so is its host, with no refusal of doctor's own calls" is_healthy native

	# The host moves to a newer driver, and the guest keeps its libraries.
	nvbroker vm rm one
	echo 535.288.01 >"$SIM/version"
	nvbroker vm add one --cid "$cid"
	check "mismatched user space stops nvidia-smi" fails_saying mismatch at one nvidia-smi -L
	check "mismatched user space" finds one 'windows user-space' \
		'driver is 535.288.01, but .* libcuda.so.1 is of 535\.[0-9]'
	stop_guest one
	echo >"$SIM/version"
}

part_shim() {
	local cid ram

	need_guest one || return
	cid=$(vm one cid) ram=$(vm one ram)

	at one rmmod nvidia_shim
	check "no shim" mends one module 'nvidia-shim is installed, but not loaded'
	at one sh -c 'rmmod nvidia_shim && modprobe major195'
	check "NVIDIA's own driver in a guest" finds one module 'holds major 195'
	at one rmmod major195

	reload_shim one client_id=77
	check "a wrong client_id" mends one connection 'client_id=77'
	reload_shim one broker_port=9998
	check "a wrong port" mends one connection 'broker_port=9998'

	: >"$RAM"
	nvbroker vm set one --ram "$RAM" && reload_shim one
	check "RAM that the host cannot reach, seen in the guest" finds one ram 'cannot reach it'
	check "and on the host" mends native ram 'names another file'
	check "where its command mends the guest too" is_healthy one
	rm "$RAM"

	nvbroker vm rm one && nvbroker vm add one --cid 3 --ram "$ram"
	check "a wrong CID, seen in the guest" finds one connection "this guest's CID, $cid,"
	check "and on the host" finds native 'strangers cid windows' 'removed since'
	nvbroker vm rm one && nvbroker vm add one --cid "$cid" --ram "$ram"
	check "a removed VM's windows, seen in the guest" finds one windows 'added anew'
	stop_guest one
}

part_boots() {
	need_guest two --ram-backend private || return
	check "unshared RAM, seen in the guest" finds two ram 'cannot reach it'
	check "and on the host" finds native ram 'not shared'
	stop_guest two

	need_guest three --window-device none --qemu '-device ivshmem-plain,memdev=file' --qemu \
		'-object memory-backend-file,id=file,mem-path=/dev/shm/file,size=16G,share=on' || return
	check "a regular file for a window, seen in the guest" finds three windows 'a regular file'
	at three sh -c 'grep -l 0x1110 /sys/bus/pci/devices/*/device | sed s/device$/remove/ | xargs -I@ sh -c "echo 1 >@"'
	check "a missing window, seen in the guest" finds three windows 'both are missing'
	rm /dev/shm/file
}

run_parts 'host vmm guest' "$@"
