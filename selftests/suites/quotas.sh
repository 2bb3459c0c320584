#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: quotas.sh [gpus|vram|limits|audit|cgroup|caps]...
#
# What an operator gives a VM, and what the operator sees of it. The guest has
# the host's second GPU, whose index, minor and instance all differ from 0.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

CGROUP=/sys/fs/cgroup/one

# gpu_fact INDEX LABEL
gpu_fact() {
	local gpus=(/proc/driver/nvidia/gpus/*)

	sed -n "s/^$2:\s*//p" "${gpus[$1]}/information"
}

need_one() {
	[[ ! ${started[one]-} ]] || return 0
	# A second VM keeps the other GPU running, and makes it the driver's first.
	rmmod nvsim && modprobe nvsim first_minor=3 && rm /dev/nvidia[01]
	nvbroker vm add other --cid 77 --gpu 0
	need_guest one --gpu 1 --vram 1G
}

show() {
	nvbroker vm show one --json | jq -rc "$1"
}

smi_shows() {
	same "$2" "$(at one nvidia-smi --query-gpu="$1" --format=csv,noheader,nounits)"
}

# shellcheck disable=SC2016
sees_one_gpu() {
	same "/dev/nvidia0 $(gpu_fact 1 'Bus Location') 0" "$(at one sh -c 'echo /dev/nvidia[0-9]* \
		$(ls /proc/driver/nvidia/gpus) $(sed -n "s/^Device Minor://p" \
		/proc/driver/nvidia/gpus/*/information)')"
}

part_gpus() {
	local address

	need_one || return
	check "the guest has one node and one description, numbered 0" sees_one_gpu
	check "nvidia-smi lists that GPU alone, with the quota as its memory" \
		smi_shows index,uuid,memory.total,memory.used "0, $(gpu_fact 1 'GPU UUID'), 1024, 0"
	# An id is made of the PCI address.
	IFS=:. read -ra address < <(gpu_fact 0 'Bus Location')
	NVB_OTHER_ID=0x${address[0]}${address[1]}${address[2]} \
		NVB_OTHER_UUID=$(gpu_fact 0 'GPU UUID') program one gpu_test
}

shows_own_use() {
	local used=$((($(vm one vram_used) + $(vm one managed)) >> 20))

	((used >= 64)) && same "$(vm one vram_used)" "$(show '.gpus[0].vram_used')" &&
		smi_shows memory.used "$used"
}

part_vram() {
	need_one || return
	program one cuda_quota_test
	check "libcuda's timeslice reaches the driver" holds "$SIM/timeslice_us" 2048
	check "it cannot turn the watchdog off" holds "$SIM/watchdog_disables" 0
	check "all is given back" eventually holds "$BROKER/vms/one/vram_used" 0

	nvbroker vm set one --vram 2G
	start_tenant neighbour native
	start_tenant user one
	check "a context is made on the host, and one in the guest" \
		eval 'CUDA_VISIBLE_DEVICES=1 does neighbour cuda && does user cuda'
	check "the guest's boost ends within an hour" holds "$SIM/boost_seconds" 3600
	check "nvidia-smi shows the VM's own use" shows_own_use
	stop_tenant user
	stop_tenant neighbour
}

part_limits() {
	need_one || return
	mark_log native
	program one limit_test
	check "the log names the limit that was met" logged native 'nvbroker: one: .*max_[a-z]*'
	check "a refused mapping is counted too" eval "vm one refused_calls | grep ' request 0x7 MMAP'"
	check "the VM holds nothing" vm_holds_nothing one
}

# start_audit FILE [ARG]...: sets auditor.
start_audit() {
	nvbroker audit "${@:2}" >"$WORK/$1" 2>"$WORK/$1.err" &
	auditor=$!
	eventually grep -q following "$WORK/$1.err"
}

end_audit() {
	kill "$1" && wait "$1"
}

# audited FILTER: exactly one record fits it.
audited() {
	same 1 "$(jq -s "map(select($1)) | length" "$WORK/json")" || ! cat "$WORK/json"
}

audit_leaves_nothing() {
	same '' "$(ls /sys/kernel/tracing/instances)"
}

counts_its_losses() {
	local status=0

	start_audit flooded one --json && kill -STOP "$auditor" &&
		echo 8 >"/sys/kernel/tracing/instances/nvbroker-$auditor/buffer_size_kb" &&
		does user 'flood 1000' && kill -CONT "$auditor" || return
	end_audit "$auditor" || status=$?
	same 1 "$status" && grep 'lost [0-9]* records' "$WORK/flooded.err" &&
		same 1000 "$(jq -s 'map(.lost // 1) | add' "$WORK/flooded")"
}

part_audit() {
	local json text other client real pid

	need_one || return
	start_audit json one --json && json=$auditor
	start_audit text && text=$auditor
	start_audit other other && other=$auditor
	start_tenant user one
	does user open ping
	ask user 'control 0x20800122' >/dev/null
	ask user 'control 0x20800122' >/dev/null
	ask user 'class 0x7e' >/dev/null
	client=$(ask user client) pid=$(ask user pid)
	real=$(awk -v uid="$(vm one uid)" '$3 == uid { print $1 }' "$SIM/client_list")
	check "an audit ends well on a signal" \
		eval "end_audit $json && end_audit $text && end_audit $other"
	check "it has each call with its pid, name, handles, verdict, status and time" audited "
		.vm == \"one\" and .pid == $pid and .name == \"NV0000_CTRL_CMD_GPU_GET_ATTACHED_IDS\"
		and .client == $((client)) and .real_client == $((real)) and .object == .client and
		.verdict == \"forwarded\" and .status == 0 and .ns > 0 and .reason == null and
		((.time | sub(\"[.].*\"; \"Z\") | fromdate) - now | fabs < 120)"
	check "and each refusal with its reason" audited '.kind == "class" and .number == 126 and
		.verdict == "refused" and .status == 86 and .reason == "the profile denies it"'
	check "and the requests that are no driver call" audited ".name == \"START\" and .pid == $pid"
	check "its text says the same" grep -E \
		"Z one\[$pid\] control 0x20800122 .*REG_OPS client .*: refused, status 0x56" "$WORK/text"
	check "an audit of another VM has none of it" same '' "$(<"$WORK/other")"
	check "vm show counts refusals by call" same '[2,"NV2080_CTRL_CMD_GPU_EXEC_REG_OPS"]' \
		"$(show '.refused_calls[] | select(.number == 545259810) | [.count, .name]')"
	check "an audit that falls behind says how many records it lost" counts_its_losses
	check "the counts add up" same "$(show .refusals)" "$(show '[.refused_calls[].count] | add')"
	stop_tenant user
	check "no trace buffer is left" audit_leaves_nothing
}

# add_again [OPTION]...: the guest connects anew, over vsock.
add_again() {
	local cid

	cid=$(vm one cid)
	nvbroker vm rm one && nvbroker vm add one --cid "$cid" "$@"
}

# cgroup_has FILE KEY LEAST
cgroup_has() {
	awk -v key="$2" -v least="$3" '$1 == key { print; found = $2 >= least } END { exit !found }' \
		"$CGROUP/$1"
}

# has_files VM LEAST: a guest may put off one open of each process.
has_files() {
	(($(vm "$1" files) >= $2))
}

# The kernel adds its statistics up in batches, so it takes many. One open is deferred.
files_are_charged() {
	local status=0

	# shellcheck disable=SC2016
	guest run one -- bash -c 'for _ in {1..1001}; do exec {fd}</dev/nvidiactl; done
		exec sleep 100' &
	eventually has_files one 1000 &&
		eventually cgroup_has memory.stat kernel 500000 || status=1
	kill $!
	return "$status"
}

worker_is_confined() {
	local status

	status=$(workers_of_uid "$(vm one uid)") &&
		same $'NoNewPrivs:\t1\nSeccomp:\t2' "$(grep -E '^(NoNewPrivs|Seccomp):' "$status")" &&
		same 0::/one "$(<"${status%/*}/cgroup")"
}

# strace turns the worker's first call under its filter into another.
filter_kills() {
	local worker=/usr/libexec/nvbroker/nvbroker-worker

	fails_saying 'exited with 1' strace "$worker" </dev/null &&
		fails_saying 'killed by SIGSYS' \
			strace --inject=ioctl:retval=0:syscall=getpid:when=2 "$worker" </dev/null
}

part_cgroup() {
	need_one || return
	mount -t cgroup2 none /sys/fs/cgroup
	echo +memory >/sys/fs/cgroup/cgroup.subtree_control
	mkdir "$CGROUP"
	check "the VM is added in a cgroup" add_again --cgroup "$CGROUP"
	start_tenant user one
	does user open
	check "its worker is in it, with no new privileges and a filter" worker_is_confined
	check "its CPU time is charged there" cgroup_has cpu.stat usage_usec 1000
	stop_tenant user
	check "and the kernel memory of its files" files_are_charged
	check "the filter kills a worker that makes any other call" filter_kills

	check "the cgroup can be removed once the VM is idle" eventually rmdir "$CGROUP"
	mark_log native
	check "then no process starts outside it" same ENODEV "$(at one tenant <<<open)"
	check "and the log says why" logged native 'nvbroker: one: .*cgroup'
}

part_caps() {
	need_one || return
	add_again --caps utility
	mark_log native
	check "with utility alone, nvidia-smi works" smi_shows index,temperature.gpu \
		"$(nvidia-smi --query-gpu=index,temperature.gpu --format=csv,noheader)"
	check "and CUDA does not" fails_saying 'failed with CUDA error' at one cuda_roundtrip
	check "and the log says why" logged native "nvbroker: one: refused .*caps"
	nvbroker vm rm other
}

run_parts 'gpus vram limits audit cgroup caps' "$@"
