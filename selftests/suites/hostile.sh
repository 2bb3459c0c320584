#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: hostile.sh [wire|owners|memory|policy|replies|riders|share|credit|vsock]...
#
# A guest whose kernel speaks the protocol by hand. A process on the test host
# plays it, over the Unix socket and the ring; then root in a real guest, over vsock.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

part_wire() {
	program native hostile_wire_test
}

part_owners() {
	program native hostile_owner_test
}

part_memory() {
	program native hostile_memory_test
}

part_policy() {
	program native hostile_policy_test
}

part_replies() {
	program native hostile_reply_test
}

part_riders() {
	program native hostile_rider_test
}

part_share() {
	program native hostile_share_test
}

part_credit() {
	program native hostile_credit_test
}

# The shim has the windows here, so this leaves out the tests that need them.
part_vsock() {
	local over=/vsock

	need_guest one || return
	start_tenant neighbour native
	check "a process on the host has a client and memory" does neighbour open map
	program one hostile_wire_test -T that_is_not_read_is_held_back_at_its_budget_of_bytes -v socket
	program one hostile_owner_test \
		-r stranger.socket.cannot_name_the_files_processes_or_pins_of_other_connections \
		-r race.socket.an_os_event_never_outlives_a_client_that_is_freed_at_once \
		-r race.socket.a_clients_free_waits_for_the_call_that_uses_it
	check "it is untouched" does neighbour check
	stop_tenant neighbour
}

run_parts 'wire owners memory policy replies riders share credit vsock' "$@"
