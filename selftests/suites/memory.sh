#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: memory.sh [conformance|mappings|windows|pins|uvm|events|descriptors]...
#
# Mappings, pinned and managed memory, events and descriptors, by direct calls.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

part_conformance() {
	need_guest one && alike one conformance_test
}

part_mappings() {
	need_guest one && alike one mapping_test
}

default_window_fits_the_bars() {
	local total=0 address start end

	for address in $(vm one gpus | cut -d ' ' -f 2); do
		while read -r start end _; do
			total=$((total + end - start))
		done <"/sys/bus/pci/devices/$address/resource"
	done
	echo "the BARs have $total bytes, and the window $(vm one window_size)"
	((total > 0 && total <= $(vm one window_size)))
}

part_windows() {
	need_guest one || return
	at one modprobe ptebits
	check "the default window fits the GPUs' BARs" default_window_fits_the_bars
	program one window_test -F small_window -T a_large_window_is_usable_to_its_end_and_costs_little
}

part_pins() {
	need_guest one && alike one pin_test
}

part_uvm() {
	need_guest one && alike one uvm_test
}

part_events() {
	need_guest one && alike one event_test
}

part_descriptors() {
	need_guest one && alike one descriptor_test
}

run_parts 'conformance mappings windows pins uvm events descriptors' "$@"
