#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: machines.sh [hole|pmem|large|small|rounds|endurance]...
#
# Guests of other shapes: where their RAM lies, what carries their windows, and
# how large those are. A boot is dear, so each guest differs in several ways.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

# memory PLACE KEY: in MiB.
memory() {
	at "$1" cat /proc/meminfo | awk -v key="$2:" '$1 == key { print int($2 / 1024) }'
}

# Page structures for one window of 128 GiB would take 2 GiB.
guest_keeps_its_memory() {
	local available

	available=$(memory "$1" MemAvailable)
	echo "$available of 1024 MiB are available"
	((available > 750))
}

reserve_huge_pages() {
	at "$1" sh -c 'echo 4 >/proc/sys/vm/nr_hugepages'
}

part_hole() {
	need_guest hole --memory 2560M --below-4g 2G || return
	reserve_huge_pages hole
	program hole cuda_pin_test
	stop_guest hole
}

# As under Firecracker and Cloud Hypervisor.
part_pmem() {
	need_guest pmem --window-device pmem --window 128G --max-managed max \
		--ram-backend hugetlbfs || return
	check "the ring is found behind virtio-pmem" uses_the_ring pmem
	check "windows of 128 GiB behind virtio-pmem cost the guest little" guest_keeps_its_memory pmem
	at pmem modprobe ptebits
	reserve_huge_pages pmem
	program pmem window_test -v cached -v video -v managed -t registers_are_uncached \
		-t a_large_window_is_usable_to_its_end_and_costs_little
	program pmem cuda_pin_test -t pages_may_be_huge -t pages_may_span_shared_and_private_mappings
	check "the shim loads again behind virtio-pmem" reload_shim pmem
	check "and finds the ring again" uses_the_ring pmem
	stop_guest pmem
}

host_keeps_its_memory() {
	local used=$(($1 - $(memory native MemAvailable) - ($(memory native Shmem) - $2)))

	echo "beside the guest's RAM, the VM and its VMM take $used MiB"
	((used < 400))
}

part_large() {
	local available shared

	available=$(memory native MemAvailable) shared=$(memory native Shmem)
	need_guest large --window 128G --max-managed max --ram-backend memfd --cpus 2 || return
	check "windows of 128 GiB cost the host little" host_keeps_its_memory "$available" "$shared"
	check "windows of 128 GiB behind ivshmem cost the guest little" guest_keeps_its_memory large
	program large window_test -t a_large_window_is_usable_to_its_end_and_costs_little
	check "CUDA works with RAM in a memfd" at large cuda_roundtrip
	over=/smp program large call_test
	over=/smp program large event_test
	over=/smp program large window_test -f revoked
	stop_guest large
}

pinning_fails() {
	local answer

	does user open || return
	answer=$(ask user pin)
	[[ $answer == 0x* || $answer == E* ]] || ! echo "pinning gave: $answer"
}

need_small_guest() {
	need_guest small --window 32M --ram-backend private
}

part_small() {
	need_small_guest || return
	mark_log native
	program small window_test -Tlasts_{1000,100000}_rounds_of_map_and_unmap -f small_window
	check "a full window is logged, with the way out" \
		logged native 'nvbroker: small: .*no room.*--window'

	mark_log small
	start_tenant user small
	check "pinning fails where RAM is not shared" pinning_fails
	check "the guest's log names what to set" logged small 'nvidia-shim: .*share=on.*--ram'
	stop_tenant user
}

# Under emulation these calls outlast the default spin, and each doorbell costs a millisecond.
run_rounds() {
	need_small_guest || return
	echo 10000 >/sys/module/nvbroker/parameters/spin_us
	at small sh -c 'echo 10000 >/sys/module/nvidia_shim/parameters/spin_us'
	program small window_test -t "lasts_$1_rounds_of_map_and_unmap"
}

part_rounds() {
	run_rounds 1000
}

# Too slow under emulation to be among the defaults.
part_endurance() {
	run_rounds 100000
}

run_parts 'hole pmem large small rounds' "$@"
