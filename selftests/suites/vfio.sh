#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016,SC2317
# Usage: vfio.sh [bind|shared|guest|faults]...
#
# Passthrough on a real kernel, under "vm/run --native --iommu". The card is two of
# QEMU's edu devices behind a bridge, and the fixture educard makes the first a GPU.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

DEVICES=/sys/bus/pci/devices
GPU=0000:01:00.0 OTHER=0000:01:00.1 BRIDGE=0000:00:08.0
EDU=/sys/module/edu/parameters
WORKS='inverse edcba987, copy equal, 2 interrupts'
export NVBROKER_CONFIG_DIR=$WORK/config

# has ADDRESS DRIVER OVERRIDE
has() {
	same "/sys/bus/pci/drivers/$2" "$(realpath "$DEVICES/$1/driver")" &&
		holds "$DEVICES/$1/driver_override" "$3"
}

with_vfio() {
	has $GPU nvbroker-vfio-pci nvbroker-vfio-pci && has $OTHER vfio-pci vfio-pci &&
		has $BRIDGE pcieport '(null)'
}

with_the_host() {
	has $GPU edu '(null)' && has $OTHER edu '(null)' &&
		holds $DEVICES/$GPU/exercise "$WORKS" && holds $DEVICES/$OTHER/exercise "$WORKS"
}

# leaves STATE COMMAND...
leaves() {
	"${@:2}" && "$1"
}

# dwords PLACE DEVICE OFFSET...: of its configuration space.
dwords() {
	local words offset

	read -rd '' -a words < <(at "$1" od -An -tx4 -v "$2/config")
	for offset in "${@:3}"; do
		echo -n "${words[offset / 4]-none} "
	done
}

is_sound() {
	nvbroker doctor --json >"$WORK/report"
	same 7 "$(jq '[.checks[] | select(.verdict == "ok" and (.check | startswith("vfio-")))] |
		length' "$WORK/report")" && return
	grep -A5 '"vfio-' "$WORK/report"
	return 1
}

part_bind() {
	check "the bridge is in the card's group" test $DEVICES/$BRIDGE/iommu_group -ef \
		$DEVICES/$OTHER/iommu_group
	check "a dry run changes nothing" leaves with_the_host nvbroker vfio bind $GPU --dry-run
	check "bind takes both functions and not the bridge" leaves with_vfio nvbroker vfio bind $GPU
	check "and does so twice" leaves with_vfio nvbroker vfio bind $GPU
	check "doctor finds the host fit for passthrough" is_sound
	check "unbind gives both back, working" leaves with_the_host nvbroker vfio unbind $GPU
}

part_shared() {
	local first=0000:00:10.0

	check "a process on a GPU is named" fails_saying "held by .*process [0-9]+ \(nvbroker\)" \
		sh -c 'exec nvbroker vfio bind "$0" 7</dev/nvidia0' $first
	nvbroker vm add web --cid 3 --window 64M
	check "a brokered VM is named" fails_saying "held by VM web" nvbroker vfio bind $first
	nvbroker vm define whole --cid 4 &&
		nvbroker vgpu create whole --group 1af4:1110 --passthrough >/dev/null
	check "a shared GPU is not passed through" fails_saying \
		"no GPU .* is free.*$first is held by VM web" nvbroker vm start whole
	nvbroker vm rm web
	nvbroker vm undefine whole
}

part_guest() {
	local node inside

	nvbroker vm define whole --cid 4 --owner 65534 &&
		nvbroker vgpu create whole --group 10de:ed00 --passthrough >/dev/null
	check "vm start binds the card" leaves with_vfio nvbroker vm start whole || return
	node=/dev/vfio/$(basename "$(readlink $DEVICES/$GPU/iommu_group)")
	check "its owner gets the group" same 65534 "$(stat -c %u "$node")"
	check "a guest starts with what vm args prints" guest start g --gpu none --no-shim \
		--window-device none --ram-backend private --memory 512M \
		--qemu "$(nvbroker vm args whole --for qemu)" || return

	inside=$(at g sh -c 'modprobe edu && echo /sys/bus/pci/drivers/edu/*.0')
	check "it uses the GPU's BAR, DMA and interrupt" same "$WORKS" "$(at g cat "$inside/exercise")"
	check "and the other function's" same "$WORKS" "$(at g cat "${inside%0}1/exercise")"
	check "the device offers LTR and OBFF" same '00070993 25010003 12810018 ' \
		"$(dwords native $DEVICES/$GPU 0x9c 0x100 0x250)"
	at g sh -c 'printf "\005\005" | dd of=$0/config bs=2 seek=80 status=none' "$inside"
	check "the guest sees neither, and the rest of the chain" \
		same '00030193 00000105 12810003 00000000 00000000 00010004 ' \
		"$(dwords g "$inside" 0x9c 0xa0 0x100 0x250 0x254 0x128)"
	check "its write reached the device without LTR enable" same '00000105 ' \
		"$(dwords native $DEVICES/$GPU 0xa0)"

	check "vm stop names the VMM that still runs" fails_saying "process $(guest pid g) \(qemu" \
		nvbroker vm stop whole
	stop_guest g
	check "then it gives the card back, working" leaves with_the_host nvbroker vm stop whole
}

is_leaving() {
	[[ ! -L $DEVICES/$1/driver ]]
}

# while_leaving ADDRESS COMMAND...: binds, and lets the unbind of ADDRESS hang until COMMAND ends.
while_leaving() {
	echo "${1##*.}" >$EDU/hang
	setsid env --default-signal nvbroker vfio bind $GPU &
	job=$!
	eventually is_leaving "$1" && "${@:2}"
	echo -1 >$EDU/hang
	wait $job
}

control_c() {
	kill -INT -- -"$job"
}

is_interrupted() {
	while_leaving $OTHER control_c
	same 130 $?
}

is_mended() {
	eventually grep -qF '"functions": [ ]' /run/nvbroker/vfio.json && with_the_host
}

part_faults() {
	echo 1 >$EDU/spoil
	check "a failure half way puts both back" leaves with_the_host \
		fails_saying "$OTHER: cannot give it to vfio-pci: Invalid argument" nvbroker vfio bind $GPU
	echo -1 >$EDU/spoil
	check "so does a Ctrl-C" leaves with_the_host is_interrupted

	check "an unbind that outlasts its 5 s but frees the GPU succeeds" leaves with_vfio \
		while_leaving $GPU sleep 6
	nvbroker vfio unbind $GPU >/dev/null

	echo 1 >$EDU/hang
	check "one that hangs fails in time" fails_saying \
		"take it from edu: .*no answer in 5 s.*goes back to edu" \
		timeout -s KILL 30 nvbroker vfio bind $GPU
	check "the GPU is back at once" holds $DEVICES/$GPU/exercise "$WORKS"
	check "the status does not hang too" same 'host moving' \
		"$(timeout -s KILL 10 nvbroker vfio status $GPU --json | jq -r 'map(.state) | join(" ")')"
	echo -1 >$EDU/hang
	check "the other function comes back when its driver lets go" is_mended
}

check "the card is there" modprobe -a educard edu || { finish; exit; }
run_parts 'bind shared guest faults' "$@"
