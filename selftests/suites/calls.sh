#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: calls.sh [ring|vsock|socket]...
#
# nvidia-smi and plain driver calls, natively and in a guest, over each transport.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

QUERY=index,name,uuid,driver_version,memory.total,memory.used,fan.speed
QUERY+=,temperature.gpu,power.draw,power.limit,utilization.gpu,pstate

# Prints all three forms. The table's first line is the time.
smi() {
	local as=()

	[[ $2 == root ]] || as=(setpriv --reuid 65534 --regid 65534 --clear-groups)
	# shellcheck disable=SC2016
	at "$1" "${as[@]}" bash -e -o pipefail -c 'nvidia-smi -L; nvidia-smi | tail -n +2
		nvidia-smi --query-gpu="$0" --format=csv' "$QUERY"
}

# nvidia-smi exits with 0 when it finds no GPU, so the text must show both.
smi_shows_the_gpus() {
	smi native "$1" | tee "$WORK/smi-$1" &&
		same 2 "$(grep -c '^GPU [01]: NVIDIA .* (UUID: GPU-' "$WORK/smi-$1")" &&
		same 2 "$(grep -cE '^\| +[0-9]+% +[0-9]+C +P[0-9] +[0-9]+W / +[0-9]+W ' "$WORK/smi-$1")" &&
		same 2 "$(grep -c '^[01], NVIDIA .* MiB, .* W, ' "$WORK/smi-$1")" &&
		grep -q 'CUDA Version: [0-9]' "$WORK/smi-$1" &&
		! grep -E 'ERR!|Unknown Error|\[N/A\]' "$WORK/smi-$1"
}

smi_is_alike() {
	smi one "$1" | diff "$WORK/smi-$1" -
}

bus_ids() {
	at "$1" nvidia-smi --query-gpu=pci.bus_id --format=csv,noheader
}

compare_bus_ids() {
	local name="one$over nvidia-smi gives the same pci.bus_id" ids

	ids=$(bus_ids one)
	if [[ $NVB_NVIDIA != 535 && $ids == *'[Not Found]'* ]]; then
		skip "$name" "it does not: this NVML looks for the GPU on the guest's own PCI bus"
	else
		check "$name" same "$(bus_ids native | grep -E '^[0-9A-F]{8}:' || echo none)" "$ids"
	fi
}

compare() {
	local user

	for user in root nobody; do
		[[ -f $WORK/smi-$user ]] ||
			check "native nvidia-smi shows both GPUs to $user" smi_shows_the_gpus "$user"
		check "one$over nvidia-smi prints the same for $user" smi_is_alike "$user"
	done
	compare_bus_ids
	alike one rm_test
	alike one call_test
	alike one deferral_test
	program one policy_test
}

part_ring() {
	need_guest one || return
	check "calls go over the ring" uses_the_ring one
	compare
	program one nodes_test
	check "CUDA works, through both windows" at one cuda_roundtrip
}

part_vsock() {
	local over=/vsock

	need_guest one || return
	mark_log one
	check "the shim loads with ring=N" reload_shim one ring=N
	check "calls go over vsock" logged one 'nvidia-shim: connected .*over vsock'
	compare
}

part_socket() {
	program native socket_test
}

run_parts 'ring vsock socket' "$@"
