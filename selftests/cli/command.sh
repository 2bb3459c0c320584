# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# vm add, set, rm, list and show.

test_add_enables_a_vm_and_rm_removes_it() {
	ok nvbroker vm add a --cid 3
	equal "$out" ""
	shows a/enable 1
	shows a/cid 3
	ok nvbroker vm rm a
	no_vms
}

test_add_passes_on_every_option() {
	ok nvbroker vm add --cid=4294967294 --uid $' 04242\r' a --handles Identity \
		--opaque listed --window 128G --ram "a b,c"
	shows a/cid 4294967294
	shows a/uid 4242
	shows a/handles identity
	shows a/opaque listed
	shows a/window_size $((128 * GIB))
	shows a/ram "$PWD/a b,c"
}

test_the_last_of_a_repeated_option_counts() {
	ok nvbroker vm add a --cid 1 --ram first --cid 9 --ram second
	shows a/cid 9
	shows a/ram "$PWD/second"
	holds test ! -e first
}

test_a_size_can_be_typed_in_many_ways() {
	local size

	for size in 8G 8g 8GiB "8 GB" 8192M 8388608kib 8589934592 0.0078125T " 8.0 gib "; do
		ok nvbroker vm add a --cid 3 --window "$size"
		shows a/window_size $((8 * GIB))
		holds rmdir "$VMS/a"
	done
}

test_add_creates_a_private_empty_ram_file_and_rm_keeps_it() {
	umask 0
	ok nvbroker vm add a --cid 3 --ram ram
	ok nvbroker vm rm a
	equal "$(stat -c '%F %a' ram)" "regular empty file 600"
}

test_an_existing_ram_file_is_never_changed() {
	echo data >ram
	chmod 640 ram
	refused 1 "a: " nvbroker vm add a --cid 2 --ram ram
	ok nvbroker vm add a --cid 3 --ram ram
	equal "$(stat -c %a ram) $(<ram)" "640 data"
}

test_a_failed_add_gives_the_modules_reason_and_leaves_nothing() {
	ok nvbroker vm add first --cid 3 --uid 4242

	define probe cid 3
	rejects probe/enable 1
	refused 1 "a: $why" nvbroker vm add a --cid 3 --ram ram
	rejects probe/window_size $((1536 * MIB))
	refused 1 "a: $why" nvbroker vm add a --cid 4 --ram ram --window 1.5G
	holds rmdir "$VMS/probe"

	refused 1 4242 nvbroker vm add a --vsock-socket s --ram ram --uid 4242
	refused 1 "$PWD/no/s" nvbroker vm add a --vsock-socket no/s --ram ram
	refused 1 "cannot create the RAM file $PWD/no/ram" nvbroker vm add a --cid 4 --ram no/ram
	refused 1 "once the VMM runs" nvbroker vm add a --cid 4 --ram /proc/$$/fd/99
	refused 1 tmpfs nvbroker vm add a --cid 4 --ram /tmp/cli.ram
	holds test ! -e /tmp/cli.ram
	equal "$(ls -A)" ""
	equal "$(ls "$VMS")" first
}

test_adding_a_name_twice_leaves_the_first_alone() {
	ok nvbroker vm add a --cid 3
	refused 4 "a: this VM exists" nvbroker vm add a --cid 4 --ram ram
	shows a/enable 1
	shows a/cid 3
	holds test ! -e ram
}

test_of_several_adds_at_once_with_one_cid_one_wins() {
	local name

	for name in a b c d; do
		{ nvbroker vm add "$name" --cid 3 --ram "$name.ram" && echo "$name" >>won; } &
	done
	wait
	equal "$(ls "$VMS")" "$(<won)"
	equal "$(echo ./*.ram)" "./$(<won).ram"
}

test_a_signal_at_any_step_undoes_add() {
	local add=(nvbroker vm add a --vsock-socket s --ram ram)

	ulimit -c 0
	exits 130 interrupted INT mkdir "$VMS/a/" "${add[@]}"
	exits 129 interrupted HUP openat "$PWD/ram" "${add[@]}"
	exits 131 interrupted QUIT write "$VMS/a/ram" "${add[@]}"
	exits 143 interrupted TERM write "$VMS/a/enable" "${add[@]}"
	exits 130 interrupted INT write "$VMS/a/enable" "${add[@]}"
	contains "$err" "a: interrupted"
	no_vms
	equal "$(ls -A)" ""
}

test_an_ignored_signal_does_not_undo_add() {
	ok interrupted HUP write "$VMS/a/enable" nohup nvbroker vm add a --cid 3
	shows a/enable 1
}

test_set_changes_the_ram_of_an_enabled_vm() {
	ok nvbroker vm add a --cid 3
	ok nvbroker vm set a --ram ram
	shows a/ram "$PWD/ram"
	refused 1 tmpfs nvbroker vm set a --ram /tmp/cli.ram
	holds test ! -e /tmp/cli.ram
	shows a/ram "$PWD/ram"
	shows a/enable 1
}

test_a_missing_vm_is_status_3() {
	refused 3 "a: no such VM" nvbroker vm rm a
	refused 3 "a: no such VM" nvbroker vm show a --json
	refused 3 "a: no such VM" nvbroker vm args a --for qemu
	refused 3 "a: no such VM" nvbroker vm set a --ram ram
	holds test ! -e ram
}

test_anyone_can_look_but_only_root_can_change() {
	ok nvbroker vm add a --cid 3
	ok "${AS_NOBODY[@]}" nvbroker vm show a --json
	equal "$(json .cid)" 3
	ok "${AS_NOBODY[@]}" nvbroker vm args a --for qemu
	refused 1 "as root" "${AS_NOBODY[@]}" nvbroker vm add b --cid 4
	refused 1 "as root" "${AS_NOBODY[@]}" nvbroker vm rm a
	: >ram
	refused 1 "as root" "${AS_NOBODY[@]}" nvbroker vm set a --ram ram
	shows a/enable 1
}

test_show_gives_every_field_its_type() {
	local counts

	ok nvbroker vm add a --cid 3 --uid 4242 --window 64M --ram ram --max-bar 1M \
		--max-managed 2M --max-system-memory 3M --max-pinned 4M
	ok nvbroker vm show a --json
	equal "$(json '.gpus[] | [.minor + 0, .pci_address, .uuid, .vram_used, .bar_used] |
		join(" ")')" "$(driver_gpus)"
	counts=$(printf '"%s": 0, "max_%s": %s, ' pins{,} 65536 connections{,} 64 processes{,} 1024 \
		threads{,} 4096 files{,} 65536 clients{,} 4096 objects{,} 262144 channels{,} 1024 \
		mappings{,} 65536 extents{,} 65536 os_events{,} 8192 queued_events{,} 65536)
	equal "$(json 'del(.gpus)')" "$(jq -c . <<-END
		{"name": "a", "id": $(<"$VMS/a/id"), "enabled": true, "cid": 3,
		"vsock_socket": null, "uid": 4242, "handles": "translate", "opaque": "all",
		"gpu": "all", "caps": "compute,utility", "cgroup": null,
		"ram": "$PWD/ram", "window_size": $((64 * MIB)),
		"memory_window": "/dev/nvbroker/a-memory", "io_window": "/dev/nvbroker/a-io",
		"driver_version": "$(driver_version)", "vram_used": 0, "vram": null,
		"bar_used": 0, "max_bar": $MIB, "managed": 0, "max_managed": $((2 * MIB)),
		"system_memory": 0, "max_system_memory": $((3 * MIB)),
		"pinned_pages": 0, "max_pinned": $((4 * MIB)), $counts
		"requests": 0, "calls": 0, "call_ns": 0, "doorbells": 0, "window_faults": 0,
		"refusals": 0, "refused_calls": [], "passthrough": []}
	END
	)"
	ok nvbroker vm show a
	out=$(tr -s ' ' <<<"$out")
	contains "$out" $'\ncid 3\nvsock_socket -\n'
	contains "$out" $'\nwindow_size 64M\n'
}

test_set_changes_all_of_its_limits_or_none() {
	ok nvbroker vm add a --cid 3
	ok nvbroker vm set a --vram ' 1.5 GiB' --max-objects 7 --max-files 0 --max-clients none
	refused 2 "--max-files: 'many'" nvbroker vm set a --vram 1G --max-files many
	refused 2 "more than 256T" nvbroker vm set a --max-objects 8 --vram 300T
	refused 1 tmpfs nvbroker vm set a --vram 1G --ram /tmp/cli.ram
	ok nvbroker vm show a --json
	equal "$(json '[.vram, .max_objects, .max_files, .max_clients]')" "[$((1536 * MIB)),7,0,null]"
	ok nvbroker vm set a --vram default --max-objects default
	ok nvbroker vm show a --json
	equal "$(json '[.vram, .max_objects]')" "[null,262144]"
}

test_gpus_are_chosen_by_index_uuid_or_address() {
	local address uuid id

	needs_simulator
	read -r _ address uuid _ < <(driver_gpus | tail -n 1)
	for id in 1 "$uuid" "${uuid,,}" "$address" "0000$address" "${address#*:}" "1, $uuid"; do
		ok nvbroker vm add a --cid 3 --gpu "$id"
		equal "$(<"$VMS/a/gpus")" "$(driver_gpus | tail -n 1)"
		ok nvbroker vm rm a
	done
	refused 3 "no GPU 2 among the host's 2" nvbroker vm add a --cid 3 --gpu 0 --gpu 2
	refused 1 "'first' is not a GPU's" nvbroker vm add a --cid 3 --gpu first
	ok nvbroker vm add a --cid 3 --gpu 1 --gpu 0
	equal "$(<"$VMS/a/gpus")" "$(driver_gpus)"
}

test_caps_and_cgroups_are_checked() {
	refused 1 "no capability 'graphics'" nvbroker vm add a --cid 3 --caps compute,graphics
	refused 1 "cgroup v2" nvbroker vm add a --cid 3 --cgroup /tmp
	ok nvbroker vm add a --cid 3 --caps 'Utility, compute'
	equal "$(<"$VMS/a/caps")" compute,utility
	refused 3 "b: no such VM" nvbroker audit b
}

test_show_leaves_out_none_of_the_modules_files() {
	define a
	ok nvbroker vm show a --json
	equal "$(json 'keys - ["name", "enabled", "passthrough"] + ["enable", "error"] | sort[]')" \
		"$(ls "$VMS/a")"
}

test_list_is_sorted_and_has_disabled_vms_too() {
	local gpus

	ok nvbroker vm list --json
	equal "$(json .)" "[]"
	ok nvbroker vm add vm10 --cid 3
	ok nvbroker vm add vm9 --vsock-socket s
	define db
	ok nvbroker vm list --json
	equal "$(json 'map([.name, .enabled, .cid])')" \
		'[["db",false,null],["vm9",true,null],["vm10",true,3]]'
	gpus=$(driver_gpus | wc -l)
	ok nvbroker vm list
	equal "$(tr -s ' ' <<<"$out")" "NAME ID STATE GPUS PROCESSES REFUSALS VSOCK
db $(<"$VMS/db/id") disabled 0 0 0 -
vm9 $(<"$VMS/vm9/id") waiting $gpus 0 0 $PWD/s
vm10 $(<"$VMS/vm10/id") waiting $gpus 0 0 3"
}

test_list_works_while_vms_come_and_go() {
	local i

	while [[ ! -e stop ]]; do
		mkdir "$VMS"/vm{1..8}
		rmdir "$VMS"/vm{1..8}
	done &
	trap ': >stop; wait' EXIT
	for ((i = 0; i < 15; i++)); do
		ok nvbroker vm list
	done
}

test_an_odd_path_stays_text_in_json_and_tables() {
	local odd=$'"\\\e[31m\té'

	ok nvbroker vm add a --cid 3 --ram "$odd"
	ok nvbroker vm show a --json
	equal "$(json .ram)" "$PWD/$odd"
	ok nvbroker vm show a
	lacks "$out" $'\e'

	ok nvbroker vm set a --ram $'x\xff\xc0\x80y'
	ok nvbroker vm list --json
	contains "$out" '/x\ufffd\ufffd\ufffdy"'
	refused 1 "not UTF-8" nvbroker vm args a --for qemu --memory 64M --json
}

test_output_that_cannot_be_written_is_a_failure() {
	ok nvbroker vm add a --cid 3
	refused 1 "cannot write the output" sh -c 'nvbroker vm args a --for qemu >/dev/full'
	refused 1 "" sh -c 'nvbroker vm list >/dev/full'
}

test_a_ram_file_that_another_user_has_put_there_gets_a_note() {
	local add=(nvbroker vm add a --cid 3 --ram ram)

	install -o 4242 /dev/null ram
	notes "$PWD/ram belonged to user 4242" "${add[@]}"
	ok nvbroker vm rm a
	ok "${add[@]}" --owner 4242
	ok nvbroker vm rm a
	notes "belonged to user 4242" "${add[@]}" --owner 4243
}

test_add_waits_for_a_start() {
	exits 124 flock /run/nvbroker.lock timeout 1 nvbroker vm add a --cid 3
	no_vms
}
