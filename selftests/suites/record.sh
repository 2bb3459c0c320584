#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2317
# Usage: record.sh [programs|limits|ends]...
#
# What the module records of a guest replays in user space, step for step.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

# The checkout may be closed to other users.
chmod 755 "$WORK"
cp "$(command -v nvbroker)" "$WORK/"

as_nobody() {
	setpriv --reuid 65534 --regid 65534 --clear-groups "$WORK/nvbroker" "$@"
}

# start_recording NAME [OPTION]...: of guest one, into $WORK/NAME.
start_recording() {
	vm_holds_nothing one || return
	nvbroker record one -o "$WORK/$1" "${@:2}" 2>"$WORK/$1.log" &
	recorder=$!
	eventually grep -q '^Recording one' "$WORK/$1.log" || ! cat "$WORK/$1.log"
}

stop_recording() {
	kill -TERM "$recorder" && wait "$recorder"
}

# recorded NAME COMMAND...
recorded() {
	local status=0

	start_recording "$1" || return
	"${@:2}" && vm_holds_nothing one || status=1
	stop_recording && ((!status))
}

# replays NAME LEAST-CALLS
replays() {
	local output

	chown 65534 "$WORK/$1"
	output=$(as_nobody replay "$WORK/$1") || return
	echo "# $1: $output" >&3
	[[ $output =~ ([0-9]+)\ calls ]] && ((BASH_REMATCH[1] >= $2))
}

# differ A B PATTERN
differ() {
	local output status=0

	output=$(as_nobody replay --diff "$WORK/$1" "$WORK/$2") || status=$?
	echo "# ${output//$'\n'/$'\n'# }" >&3
	same 5 "$status" && [[ $output =~ $3 ]]
}

part_programs() {
	need_guest one || return
	check "nvidia-smi is recorded" recorded smi at one nvidia-smi
	check "only root can read the file" same 600 "$(stat -c %a "$WORK/smi")"
	check "nobody replays it" replays smi 20
	check "it is recorded again" recorded again at one nvidia-smi
	check "that replays too" replays again 20
	check "two runs differ in their ids, but not in their calls" \
		differ smi again 'had made before differs.*They part at step .*All [0-9]+ calls have the same'
	check "a CUDA round trip is recorded" recorded cuda at one cuda_roundtrip
	check "nobody replays it" replays cuda 100
	check "diff names the call at which two programs part" \
		differ smi cuda 'Their calls part after [0-9]+, at step [0-9]+ \(NV'
}

two_at_once_under_a_new_limit() {
	local pid

	at one nvidia-smi -L &
	pid=$!
	at one nvidia-smi -L && wait "$pid" && nvbroker vm set one --max-objects 1 || return
	at one nvidia-smi
	nvbroker vm set one --max-objects default
}

part_limits() {
	need_guest one || return
	check "two processes and a change of limit are recorded" \
		recorded limit two_at_once_under_a_new_limit
	check "that replays" replays limit 20
}

a_busy_vm_is_refused() {
	local status=0

	at one sh -c "exec 3</dev/nvidiactl && echo open && read -r _" <"$WORK/in" >"$WORK/out" &
	exec 4>"$WORK/in"
	eventually grep -q open "$WORK/out"
	fails_saying 'only while no process' nvbroker record one -o "$WORK/busy" || status=1
	echo >&4
	exec 4>&-
	wait $! && ((!status)) && [[ ! -e $WORK/busy ]]
}

a_second_recorder_is_refused() {
	fails_saying 'being recorded already' nvbroker record one -o "$WORK/second"
}

a_file_is_never_overwritten() {
	echo precious >"$WORK/precious"
	vm_holds_nothing one &&
		fails_saying 'File exists' nvbroker record one -o "$WORK/precious" &&
		holds "$WORK/precious" precious
}

a_stopped_reader_ends_the_recording_and_stalls_nobody() {
	local status=0

	start_recording lag --buffer 1M && kill -STOP "$recorder" || return
	at one nvidia-smi -q >/dev/null || status=1
	kill -CONT "$recorder"
	kill -TERM "$recorder"
	! wait "$recorder" && grep 'fell behind' "$WORK/lag.log" && ((!status))
}

a_shell_alone_can_record() {
	local fd

	vm_holds_nothing one && exec {fd}<>/dev/nvbroker-record || return
	! echo 'start nobody' >&"$fd" && ! echo 'start one 12345' >&"$fd" &&
		echo 'start one' >&"$fd" && ! echo 'start one' >&"$fd" && echo stop >&"$fd" &&
		cat <&"$fd" >"$WORK/shell"
	exec {fd}>&-
	replays shell 0
}

the_recorder_ends_by_itself() {
	wait "$recorder" && grep 'disabled or removed' "$WORK/gone.log"
}

part_ends() {
	need_guest one || return
	mkfifo "$WORK/in"
	check "nobody but root can record" \
		fails_saying 'as root' as_nobody record one -o /tmp/stolen
	check "a VM with a GPU process is refused" a_busy_vm_is_refused
	check "a file is never overwritten" a_file_is_never_overwritten
	check "a shell alone can record" a_shell_alone_can_record
	check "a stopped reader ends the recording, and stalls nobody" \
		a_stopped_reader_ends_the_recording_and_stalls_nobody
	check "what was saved until then replays" replays lag 5

	check "a recording starts" start_recording gone
	check "a second recorder is refused" a_second_recorder_is_refused
	check "the guest makes calls" at one nvidia-smi -L
	stop_guest one
	check "removing the VM ends the recording" the_recorder_ends_by_itself
	check "that replays" replays gone 5
}

exec 3>&1
run_parts 'programs limits ends' "$@"
