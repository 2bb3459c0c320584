#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: hardware.sh [--report FILE] [--simulated]
#
# For a machine with a real GPU, as root, with nvbroker installed. Runs a vector
# addition, a kernel on managed memory and, if python3 has it, PyTorch: natively,
# and in a guest with each setting of --handles. Compares them, and writes a
# report in Markdown for a bug tracker (nvbroker-report.md). The report names no
# host, user or GPU serial number.
#
# --simulated runs it on the simulator too, to try the suite itself. That runs no
# GPU kernel, so the sums come out wrong.

report=nvbroker-report.md simulated=
while (($#)); do
	case $1 in
	--report) report=${2:?--report needs a file} && shift ;;
	--simulated) simulated=1 ;;
	*)
		sed -n '3,/^$/s/^# \{0,1\}//p' "$0"
		[[ $1 == -h || $1 == --help ]] && exit 0
		exit 2
		;;
	esac
	shift
done

# shellcheck source=selftests/suites/tap.sh
. "$(dirname "$0")/tap.sh"

PLACES=(native translate identity)
workloads=(device managed)
declare -A TITLES=(
	[device]='vector addition' [managed]='managed-memory kernel' [torch]='PyTorch inference'
	[native]=natively [translate]='with --handles translate' [identity]='with --handles identity'
)
declare -A verdicts=()

why_not() {
	if [[ -d /sys/module/nvidia_shim ]]; then
		echo "this is a guest; run it on the host"
	elif [[ -d /sys/module/nvsim && ! $simulated ]]; then
		echo "the driver is the simulator, which runs no GPU kernel"
	elif ! compgen -G '/proc/driver/nvidia/gpus/*' >/dev/null; then
		echo "there is no NVIDIA GPU with its driver loaded"
	fi
}

# One script runs all the workloads, so that each guest boots once. It prints
# each line of theirs after the workload's name.
run_workloads() {
	# shellcheck disable=SC2016
	local script='for name; do
		command=("$0/build/cuda_compute" "$name")
		[[ $name != torch ]] || command=(python3 "$0/suites/torch_inference.py")
		{ timeout 600 "${command[@]}" 2>&1; echo "exit status $?"; } | sed "s/^/$name: /"
	done' runner=()

	if [[ $1 != native ]]; then
		script+='; dmesg | grep nvidia-shim | tail -n 30'
		runner=("$SELFTESTS/vm/run" --driver host --timeout 2400
			--vm "--handles $1 --memory ${NVB_GUEST_MEMORY:-4G}" --)
	fi
	"${runner[@]}" bash -c "$script" "$SELFTESTS" "${workloads[@]}" >"$WORK/$1" 2>&1 </dev/null ||
		echo "the run ended with status $?" >>"$WORK/$1"
}

output_of() {
	sed -n "s/^$2: //p" "$WORK/$1"
}

# succeeded PLACE WORKLOAD
succeeded() {
	cat "$WORK/$1"
	[[ $(output_of "$@" | tail -n 1) == 'exit status 0' ]] &&
		! grep -q '^the run ended' "$WORK/$1" &&
		output_of "$@" | grep digest | diff <(output_of native "$2" | grep digest) -
}

judge() {
	local name

	for name in "${workloads[@]}"; do
		verdicts[$1 $name]='**FAILED**'
		if check "${TITLES[$name]} ${TITLES[$1]}" succeeded "$1" "$name"; then
			verdicts[$1 $name]=passed
		fi
	done
}

# section TITLE: quotes its input.
section() {
	printf '\n### %s\n\n' "$1"
	sed -E 's/GPU-[0-9a-f-]{36}/GPU-(UUID)/g; s,/home/[^/ ]+,~,g; s/^/    /'
}

describe_machine() {
	echo "nvbroker: $(git -C "$SELFTESTS" describe --always --dirty 2>/dev/null || echo unknown)"
	echo "Kernel: $(uname -rm), $(sed -n 's/^PRETTY_NAME=//p' /etc/os-release)"
	echo "CPU:$(sed -n '/^model name/{s/.*://p; q}' /proc/cpuinfo)"
	head -n 1 /proc/driver/nvidia/version
	echo "Profiles: $(xargs </sys/kernel/config/nvbroker/profiles)"
	qemu-system-x86_64 --version | head -n 1
	nvidia-smi --query-gpu=name,memory.total,compute_mode --format=csv
}

write_report() {
	local name place

	echo "## nvbroker hardware suite: $failed of $count checks failed"
	[[ ! -d /sys/module/nvsim ]] || printf '\nThis ran on the simulator, not on a GPU.\n'
	printf '\n| Workload | Native | Guest, translate | Guest, identity |\n|---|---|---|---|\n'
	for name in device managed torch; do
		printf '| %s |' "${TITLES[$name]}"
		for place in "${PLACES[@]}"; do
			printf ' %s |' "${verdicts[$place $name]-not installed}"
		done
		echo
	done
	describe_machine 2>&1 | section Machine
	for place in "${PLACES[@]}"; do
		section "Output ${TITLES[$place]}" <"$WORK/$place"
	done
	dmesg | grep -E 'nvbroker|NVRM|nvidia' | tail -n 60 | section "The host's kernel log"
}

main() {
	local place reason

	reason=$(why_not)
	if [[ $reason ]]; then
		skip 'the hardware suite' "$reason"
		return
	fi
	check "the suite runs as root" same 0 "$EUID" &&
		check "the report can be written to $report" touch -- "$report" &&
		check "the test programs build" make -C "$SELFTESTS" || return

	if python3 -c 'import torch' 2>/dev/null; then
		workloads+=(torch)
	else
		skip "${TITLES[torch]}" "python3 has no PyTorch"
	fi
	for place in "${PLACES[@]}"; do
		run_workloads "$place"
		judge "$place"
	done
	write_report >"$WORK/report"
	check "the report is in $report" cp -- "$WORK/report" "$report"
}

main
finish
