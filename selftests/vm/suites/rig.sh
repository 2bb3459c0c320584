#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2016,SC2317
# Tests what the rig promises, on which every other verdict rests.

set -u
# shellcheck source=selftests/vm/lib.sh
. "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

# A directory under /tmp that only its owner may enter is the hardest case.
work=$(mktemp -d "/tmp/nvbroker rig's,XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$work" || exit
mkdir shared

run() {
	"$RIG/run" "$@" >out 2>err
	status=$?
}

# failed_with TEXT: the last run gave 125 and said TEXT.
failed_with() {
	cat err
	is "$status" 125 && grep -qF -- "$1" err
}

# The logs of a run that failed on purpose are not worth keeping.
names_its_logs() {
	local logs

	logs=$(sed -n 's/^run: the logs are in //p' err)
	[[ $logs == "$OUT"/runs/* && -s $logs/config ]] && rm -r "$logs"
}

refuses() {
	run "${@:2}" </dev/null
	failed_with "$1"
}

# counts STATUS TAP EXPECTED
counts() {
	is "$(printf '%b' "$2" | awk -v status="$1" -f "$RIG/tap.awk" | cut -d ' ' -f 1-3)" "$3"
}

result() {
	is "$(sed -n "s/^$1: //p" out)" "$2"
}

check a_skip_is_not_a_pass counts 0 'ok 1 a\nok 2 b # SKIP why\n1..2\n' '1 0 1'
check a_failure_counts_once counts 1 '1..2\nok 1 a\n# ok 1\n# not ok 2\nnot ok 2 b\n' '2 1 0'
check a_skipped_subtest_is_counted counts 0 '# ok 1 a\n# ok 2 # SKIP why\nok 1\n1..1\n' '1 0 1'
check a_suite_that_dies_early_fails counts 0 'ok 1 a\n' '1 1 0'
check a_broken_plan_fails counts 0 '1..2\nok 1 a\n' '1 1 0'
check a_suite_with_no_test_fails counts 0 '1..0\n' '0 1 0'
check a_bad_status_fails_a_clean_suite counts 1 'ok 1 a\n1..1\n' '1 1 0'
check a_kernel_warning_fails_a_clean_suite counts 125 'ok 1 a\n1..1\n' '1 1 0'

check an_unknown_option_is_refused refuses 'unknown option --fast' --fast -- true
check an_unknown_kernel_is_refused refuses "'5.4' is not one of" --kernel=5.4 -- true
check a_bad_time_limit_is_refused refuses 'not a number of seconds' --timeout soon -- true
check a_missing_share_is_refused refuses 'none is not a directory' --share none -- true
check a_missing_command_is_refused refuses 'name a command' --native --

head -c 300000 /dev/urandom >input
run --share shared --transport vsock --vm '--cid 77' -- bash -c '
	cat
	printf "<%s>" "$@" >&2
	echo "$EUID $PWD" >shared/where
	cmp input "$PWD/input" && echo yes >shared/visible
	: >/tmp/new && echo yes >shared/tmp
	{ : >/etc/new; } 2>shared/etc
	echo "$(</sys/module/nvidia_shim/parameters/ring)" >shared/ring
	sleep 1000 &
	exit 42' - 'two words' '' $'\'"$x\n' <input
check the_status_is_the_commands is "$status" 42
check input_and_output_pass_unchanged cmp input out
check errors_and_arguments_pass_with_no_noise is "$(<err)" $'<two words><><\'"$x\n>'
check the_command_runs_as_root_in_the_callers_directory is "$(<shared/where)" "0 $work"
check the_machines_files_are_visible grep -q yes shared/visible
check the_machines_files_are_read_only grep -q 'Read-only file system' shared/etc
check tmp_is_writable grep -q yes shared/tmp
check the_transport_reaches_the_shim is "$(<shared/ring)" N

run --native -- bash -c '
	guest start a --cid 55
	echo "cid: $(</sys/kernel/config/nvbroker/vms/a/cid)"
	guest start a 2>/dev/null
	echo "twice: $?"
	guest run a -- mkfifo /tmp/fifo
	guest run a -- sh -c "echo met >/tmp/fifo" &
	echo "together: $(guest run a -- cat /tmp/fifo)"
	guest run a -- no-such-program 2>/dev/null
	echo "missing: $?"
	guest run a -- sh -c "kill -9 \$\$"
	echo "signal: $?"
	guest run a -- modprobe warn
	guest kill a
	guest run a -- true 2>/dev/null
	echo "killed: $?"
	guest stop a
	echo "stopped: $? $(ls /sys/kernel/config/nvbroker/vms)"' </dev/null
check arguments_reach_vm_add result cid 55
check a_guest_cannot_be_started_twice result twice 125
check commands_run_in_a_guest_at_once result together met
check a_missing_program_gives_127 result missing 127
check a_signal_gives_128_and_its_number result signal 137
check a_killed_guest_runs_nothing result killed 125
check stopping_a_guest_removes_its_vm result stopped '0 '
check a_warning_in_a_guest_gives_125 failed_with 'the kernel of guest-a-100 reported trouble'
check a_warning_names_the_logs names_its_logs

# Seen from inside, a test host is a machine with a driver. It cannot build,
# though, and an emulated CPU is not fit to be passed on to a guest.
"$RIG/build" 6.12 host >&2
run --native --share "$OUT/runs" -- bash -c '
	mount --bind /bin/true "$0/build"
	NVB_CACHE=$1 "$0/run" --driver host --vm "--qemu \"-cpu qemu64\"" -- \
		sh -c "ls -d /sys/module/nvidia_shim; exit 7"
	echo "status: $? $(ls /sys/kernel/config/nvbroker/vms)"' "$RIG" "$CACHE" </dev/null
check a_guest_runs_on_the_machines_own_driver is "$(cat out err)" $'/sys/module/nvidia_shim\nstatus: 7 '

run --native -- sh -c 'rmmod nvsim; exec "$0"' "$TOP/selftests/suites/hardware.sh" </dev/null
check the_hardware_suite_skips_with_no_gpu grep -q '^ok 1 .* # SKIP there is no NVIDIA GPU' out

run --native -- modprobe warn </dev/null
check a_warning_on_the_test_host_gives_125 failed_with 'the kernel of test-host reported trouble'
names_its_logs

run --native -- sh -c 'echo b >/proc/sysrq-trigger' </dev/null
check a_test_host_that_vanishes_gives_125 failed_with 'gave no verdict'
names_its_logs

"$RIG/run" --native --timeout 60 -- cat <input >out 2>err &
until emulator=$(pgrep -P $! qemu-system) || ! kill -0 $! 2>/dev/null; do
	sleep 0.05
done
kill -STOP "$emulator"
wait $!
check a_test_host_that_hangs_while_it_boots_is_booted_again is $? 0
check a_second_boot_is_announced grep -q 'trying once more' err
check a_second_boot_loses_no_input cmp input out

run --native --timeout 10 -- sleep 1000 </dev/null
check a_time_out_gives_125 failed_with 'timed out after 10 s'
check a_time_out_names_the_logs names_its_logs
finish
