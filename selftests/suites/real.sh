#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: real.sh [calls|memory|revoke]...
#
# All that NVIDIA's real driver can do with no GPU, natively and in a guest.
# It needs the rig's --driver real, and passes on the simulator too.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

part_calls() {
	need_guest one || return
	check "calls go over the ring" uses_the_ring one
	alike one rm_test -f client
	alike one descriptor_test
	alike one event_test -t an_os_event_is_made_once_and_starts_quiet
	alike one call_test -f calls
	program one policy_test
	program one nodes_test
	program native socket_test
}

part_memory() {
	need_guest one || return
	at one modprobe ptebits
	alike one conformance_test -v{deviceless_{4k,64k,1m},managed_{4k,64k,1m,16m,64m},pool_{4k,1m}}
	alike one mapping_test -v deviceless -v managed -t read_only_memory_cannot_be_written
	alike one uvm_test
	program one window_test -V system -V system_uncached -V video -f pages -f revoked
}

part_revoke() {
	need_guest one || return
	start_tenant user one
	check "a guest keeps reading system and managed memory" does user open map touch check
	check "the VM is removed under it" nvbroker vm rm one
	check "its mappings are gone, and it lives on" does user lost
	stop_tenant user
	stop_guest one
}

run_parts 'calls memory revoke' "$@"
