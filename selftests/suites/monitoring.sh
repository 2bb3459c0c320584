#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: monitoring.sh [pynvml|gpustat|counters|check|agreement|alone]...
#
# Watching a workload: pynvml and gpustat in a guest, and nvbroker's top, metrics and
# check. Outside the rig, it fetches its inputs and starts the rig itself. The parts
# "gpustat" and "agreement" are slow, and run only if named.
# shellcheck disable=SC2016

provide=$(dirname "$(realpath "$0")")/../vm/provide
MONITORS=$("$provide" monitors) && PROMTOOL=$("$provide" promtool) || exit 1
[[ ${NVB_DRIVER-} ]] || exec "${provide%/*}/run" --native -- "$0" "$@"

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

NOBODY=(setpriv --reuid 65534 --regid 65534 --clear-groups)
# A denied control, an unknown class three times, and an unknown escape.
MISCHIEF=$'open\nmap\npin\ncontrol 0x20800122\nflood 3\nescape 0x99\n'

# gives FILE FILTER JSON
gives() {
	same "$3" "$(jq -c "$2" "$1")" || ! cat "$1"
}

# exits STATUS COMMAND...: leaves the streams in $WORK/out and $WORK/err.
exits() {
	"${@:2}" >"$WORK/out" 2>"$WORK/err"
	same "$1" $? || ! cat "$WORK/err"
}

# has FILE PATTERN...
has() {
	local pattern

	for pattern in "${@:2}"; do
		grep -qE -- "$pattern" "$1" || ! echo "no '$pattern' in: $(<"$1")" || return
	done
}

nvml_report() {
	at "$1" "$MONITORS/bin/python" "$SELFTESTS/suites/nvml_report.py" >"$WORK/nvml-$1"
}

pynvml_knows_the_gpus() {
	nvml_report native && has "$WORK/nvml-native" '^system nvmlSystemGetDriverVersion [0-9]' \
		'^1 nvmlDeviceGet'{'Name NVIDIA','UUID GPU-',{Temperature,PowerUsage,FanSpeed}' [1-9]'} \
		"^0 nvmlDeviceGetMemoryInfo .*'total': [1-9]"
}

pynvml_is_alike() {
	nvml_report one && diff "$WORK"/nvml-{native,one}
}

part_pynvml() {
	need_guest one || return
	check "natively pynvml knows both GPUs" pynvml_knows_the_gpus
	check "in a guest every query of pynvml has the same answer" pynvml_is_alike
	echo "# $(wc -l <"$WORK/nvml-one") queries, $(grep -vc ' error: ' "$WORK/nvml-one") with a value"
}

# What gpustat shows while a process holds memory, less what must differ between two machines.
gpustat_with_a_tenant() {
	local pid status=0

	start_tenant "busy-$1" "$1"
	does "busy-$1" cuda && pid=$(ask "busy-$1" pid) &&
		at "$1" "$MONITORS/bin/gpustat" --json >"$WORK/gpustat" &&
		gives "$WORK/gpustat" '[.gpus[].processes[] | .pid, .command]' "[$pid,\"tenant\"]" &&
		jq 'del(.hostname, .query_time, .gpus[].processes[]["pid", "cpu_percent",
			"cpu_memory_usage"])' "$WORK/gpustat" >"$WORK/gpustat-$1" || status=1
	stop_tenant "busy-$1"
	return "$status"
}

part_gpustat() {
	need_guest one || return
	check "natively gpustat lists a CUDA process" gpustat_with_a_tenant native
	check "in a guest it lists one, by the guest's pid" gpustat_with_a_tenant one
	check "and all else that it shows is the same" diff "$WORK"/gpustat-{native,one}
}

promtool_accepts() {
	"${NOBODY[@]}" nvbroker metrics >"$WORK/metrics" && "$PROMTOOL" check metrics <"$WORK/metrics"
}

metrics_follow_the_module() {
	has "$WORK/metrics" '^nvbroker_vms 2$' \
		"^nvbroker_vm_calls_total\{vm=\"one\"\} $(vm one calls)$" \
		"^nvbroker_vm_vram_bytes\{vm=\"one\"\} $(vm one vram_used)$" \
		"^nvbroker_vm_vram_limit_bytes\{vm=\"one\"\} $((1 << 30))$" \
		"^nvbroker_vm_pinned_bytes\{vm=\"one\"\} $((4096 * $(vm one pinned_pages)))$" \
		"^nvbroker_vm_call_seconds_total\{vm=\"one\"\} $(($(vm one call_ns) / 10 ** 9))\.0*[1-9]" \
		'^nvbroker_vm_refused_calls_total\{vm="one",kind="class",number="0xfffe",name="unknown"\} 50$' &&
		! grep '^nvbroker_vm_vram_limit_bytes{vm="idle"}' "$WORK/metrics"
}

# Between the first frame and the last, the guest makes 50 calls and no other.
top_counts_calls() {
	local frames line top

	exec {frames}< <(exec "${NOBODY[@]}" nvbroker top --json --interval 0.2)
	top=$!
	read -r line <&"$frames"
	does counted 'flood 50'
	: >"$WORK/frames"
	until [[ $line == *"\"refusals\":$(vm one refusals),"* ]]; do
		read -r -t 10 line <&"$frames" || break
		echo "$line" >>"$WORK/frames"
	done
	kill "$top"
	exec {frames}<&-
	jq -s '[.[] | .interval_ns as $ns | .vms[] | .seconds = $ns / 1e9] | group_by(.name)' \
		"$WORK/frames" >"$WORK/out"
	gives "$WORK/out" 'map([(map(.calls_per_second * .seconds | round) | add),
		(map(.refusals_per_second * .seconds | round) | add), any(.latency_ns > 0)])' \
		'[[0,0,false],[50,50,true]]'
}

top_shows_the_quota() {
	exits 0 nvbroker top --count 1 --interval 0.1 one &&
		gives <(nvbroker top --count 1 --interval 0.1 --json one) '.vms[] | [.vram_counted, .vram]' \
			"[$(($(vm one vram_used) + $(vm one managed))),$((1 << 30))]" &&
		has "$WORK/out" '^one +connected +1 +[0-9]+M +1\.0G +[0-9]+% ' && ! grep idle "$WORK/out"
}

top_redraws_until_q() {
	: >"$WORK/screen"
	{ eventually grep -q REFUSALS "$WORK/screen" && printf q; } |
		TERM=xterm timeout 40 script -qefc 'stty -g; nvbroker top --interval 0.1; stty -g' \
			"$WORK/screen" &&
		has "$WORK/screen" $'\e\\[H\e\\[J.* 2 VMs' &&
		same 2 "$(grep -aoE '[0-9a-f]+(:[0-9a-f]+){20,}' "$WORK/screen" | uniq -c | awk '{ print $1 }')"
}

part_counters() {
	need_guest one || return
	nvbroker vm add idle --cid 3 && nvbroker vm set one --vram 1G
	start_tenant counted one
	check "a guest's process takes memory" does counted open map pin
	check "top counts each call and refusal once" top_counts_calls
	check "top shows memory against the quota" top_shows_the_quota
	check "on a terminal top redraws, ends with q and restores the settings" top_redraws_until_q
	check "top names an interval that is none" exits 2 nvbroker top --interval 1m
	check "top names a VM that is none" exits 3 nvbroker top onr
	check "promtool accepts the metrics" promtool_accepts
	check "the metrics are the module's numbers" metrics_follow_the_module
	stop_tenant counted
	nvbroker vm rm idle && nvbroker vm set one --vram max
}

# checked STATUS [OPTION]... -- COMMAND...: as an ordinary user. The report is $WORK/out.
checked() {
	exits "$1" "${NOBODY[@]}" nvbroker check --json "${@:2}"
}

sees_every_call() {
	local before

	before=$(<"$SIM/ioctls")
	checked 0 -- "$@" &&
		gives "$WORK/out" '[.calls, .refusals]' "[$(($(<"$SIM/ioctls") - before)),0]"
}

names_refusals() {
	checked 8 -- tenant <<<"$MISCHIEF" &&
		gives "$WORK/out" '[.refused_calls[] | [.count, .kind, .name, .program]]' "$(jq -c . <<-END
			[[1, "control", "NV2080_CTRL_CMD_GPU_EXEC_REG_OPS", "tenant"],
			 [3, "class", "unknown", "tenant"], [1, "escape", "unknown", "tenant"]]
		END
		)" &&
		exits 8 nvbroker check tenant <<<"$MISCHIEF" &&
		has "$WORK/err" '^Host: +driver [0-9]' \
			' 0x20800122 +NV2080_CTRL_CMD_GPU_EXEC_REG_OPS +332 .* 0x56 +the profile denies it'
}

# refuses_because REASON [OPTION]... -- COMMAND...
refuses_because() {
	checked 8 "${@:2}" && gives "$WORK/out" ".refused_calls[0].reason | test(\"$1\")" true
}

obeys_a_profile_file() {
	grep -v ' NV2080_CTRL_CMD_GPU_GET_NAME_STRING ' "$SELFTESTS/../common/abi/535.profile" \
		>/run/less.profile
	checked 8 --profile /run/less.profile -- nvidia-smi -L &&
		gives "$WORK/out" '[.refused_calls[] | .number, .driver.status]' "[$((0x20800110)),0]"
}

passes_streams_on() {
	exits 1 nvbroker check --json --output "$WORK/report" -- \
		sh -c 'cat; echo "$0" >&2; exit 7' 'a  $b' <<<in &&
		same in "$(<"$WORK/out")" && has "$WORK/err" '^a  \$b$' 'exited with status 7' &&
		gives "$WORK/report" '[.exit_status, .signal, .calls]' '[7,null,0]' &&
		checked 1 -- sh -c 'kill -TERM $PPID; exec sleep 30' && gives "$WORK/out" .signal 15
}

# The descriptors of a process whose first thread has gone cannot be borrowed.
owns_up_to_what_it_missed() {
	checked 1 -- python3 -Sc 'import _thread, ctypes, fcntl, os, time
def call():
    while "zombie" not in open("/proc/self/status").read():
        time.sleep(0.1)
    try:
        fcntl.ioctl(os.open("/dev/nvidiactl", os.O_RDWR), 0x4699)
    finally:
        os._exit(0)
_thread.start_new_thread(call, ())
ctypes.CDLL(None).pthread_exit(None)' && gives "$WORK/out" .unseen 1
}

no_profile_is_named() {
	local status=0

	echo 999.12 >"$SIM/version"
	fails_saying 'driver 999.12 has no ABI profile' nvbroker check true || status=1
	echo >"$SIM/version"
	return "$status"
}

part_check() {
	check "check sees and allows every call of two programs at once" \
		sees_every_call sh -c 'nvidia-smi & cuda_roundtrip && wait $!'
	check "check lists refusals by name" names_refusals
	check "check takes --caps" refuses_because caps --caps utility -- tenant <<<$'open\nmap'
	check "check takes --opaque" refuses_because 'not listed' --opaque listed -- tenant \
		<<<$'open\nfirmware 8'
	check "check takes a profile" obeys_a_profile_file
	check "check passes on streams, arguments and signals" passes_streams_on
	check "check names a command that is none" fails_saying 'cannot run nonesuch' \
		nvbroker check nonesuch
	check "check counts a call that it cannot look at" owns_up_to_what_it_missed
	check "check names a driver with no profile" no_profile_is_named
}

# agrees COMMAND...: the broker refuses the same calls, as often, as check said it would.
agrees() {
	local counts='[.refused_calls[] | select(.kind != "request")] | group_by(.kind, .number) |
		map({key: "\(.[0].kind) \(.[0].number)", value: map(.count) | add}) | from_entries'

	nvbroker check --json --output "$WORK/foretold" -- "$@" <<<"$MISCHIEF" >/dev/null
	nvbroker vm show one --json >"$WORK/before"
	at one "$@" <<<"$MISCHIEF" >/dev/null
	nvbroker vm show one --json >"$WORK/after"
	jq -s "map($counts)" "$WORK"/{foretold,before,after} >"$WORK/out"
	gives "$WORK/foretold" '.calls > 0' true &&
		gives "$WORK/out" '.[0] == (.[1] as $before | .[2] |
			with_entries(.value -= ($before[.key] // 0) | select(.value > 0)))' true
}

part_agreement() {
	local program

	need_guest one || return
	for program in tenant descriptor_test; do
		check "the broker refuses of $program what check foretold" agrees "$program"
	done
}

part_alone() {
	[[ ! ${started[one]-} ]] || stop_guest one
	check "the broker unloads" eventually rmmod nvbroker
	check "check needs no module" sees_every_call nvidia-smi -L
	check "the metrics say that it is gone" has <(nvbroker metrics) '^nvbroker_loaded 0$'
	modprobe nvbroker
}

run_parts 'check counters pynvml alone' "$@"
