# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# The files of stored VMs: what commands write, and what people may.

A=$CONFIG/vms/a.conf
CLEAN='version = 1
cid = 3
max-files = 7
ram = /dev/shm/a b

[vgpu 0]
group = 10de:2204
vram = 1536M'

# file_of_a TEXT: with backslash escapes.
file_of_a() {
	mkdir -p "${A%/*}"
	printf %b "$1" >"$A"
}

# broken LINE CAUSE TEXT: reading says so, and changing changes nothing.
broken() {
	file_of_a "$3"
	cp "$A" before
	refused 1 "$A:$1: $2" nvbroker vm show a
	refused 1 "$A:$1: $2" nvbroker vm define a --cid 9
	refused 1 "$A:$1: $2" nvbroker vgpu create a --group 10de:2204
	holds cmp "$A" before
}

# Its note that there is no such GPU is not these cases' concern.
add_vgpu() {
	exits 0 nvbroker vgpu create a --group 10de:2204 "$@"
}

test_define_and_vgpu_create_write_a_plain_file() {
	umask 077
	ok nvbroker vm define a --cid 3 --ram "/dev/shm/a b" --max-files 7
	add_vgpu --vram 1.5G
	equal "$out" 0
	equal "$(sort "$A")" "$(sort <<<"$CLEAN")"
	equal "$(stat -c %a "$CONFIG" "$CONFIG/vms" "$A" "$CONFIG/.lock" | xargs)" "755 755 644 600"
	holds test ! -e "/dev/shm/a b"
}

test_define_takes_every_option_of_add() {
	ok nvbroker help --json
	equal "$(json '.commands | map({(.name): [.options[].name]}) | add |
		.["vm add"] - .["vm define"]')" "[]"
	ok nvbroker vm define a --vsock-socket s --gpu 1 --gpu 01:00.0 --caps utility --uid 9 \
		--handles Identity --window 32g --vram '8 GB' --max-bar none --max-pins default \
		--owner vmm:kvm --autostart no
	ok nvbroker vm show a --json
	equal "$(json .stored)" "$(jq -c . <<-END
		{"file": "$A", "autostart": false, "options": {"vsock-socket": "$PWD/s",
		"gpu": "1,01:00.0", "caps": "utility", "uid": "9", "handles": "identity",
		"window": "32G", "owner": "vmm:kvm", "vram": "8G", "max-bar": "max",
		"max-pins": "default"}, "vgpus": []}
	END
	)"
	equal "$(json '[.id, .enabled, .cid, .uid, .vram, .processes, .gpus]')" \
		"[null,false,null,9,$((8 * GIB)),0,[]]"
}

test_an_odd_path_comes_back_as_it_was_given() {
	local path

	for path in 'a #b' 'a ;b' '"a"' "it's" 'a\b' 'a\" #\\.' 'a=b' $'a\tb' $'a\xc2\xa0b' '[a]'; do
		ok nvbroker vm define a --cid 3 --ram "$path"
		ok nvbroker vm show a --json
		equal "$(json .ram)" "$PWD/$path"
	done
}

test_define_refuses_what_could_never_start() {
	local define=(nvbroker vm define a --cid 3)

	refused 2 "either --cid N" nvbroker vm define a
	refused 2 "is not a VM name" nvbroker vm define ../a --cid 3
	refused 2 "--cid: '2' is not from 3" "${define[@]}" --cid 2
	refused 2 "not a power of two" "${define[@]}" --window 3G
	refused 2 "longer than 96" nvbroker vm define a --vsock-socket "/$(printf 'x%.0s' {1..96})"
	refused 2 "--caps: 'video'" "${define[@]}" --caps video
	refused 2 "--gpu: '0,first'" "${define[@]}" --gpu 0 --gpu first
	refused 2 "--gpu: 'all,0'" "${define[@]}" --gpu all --gpu 0
	refused 2 "only as long as one process" "${define[@]}" --ram /proc/1/fd/3
	refused 2 "line break" "${define[@]}" --ram $'a\rb'
	holds test ! -e "$CONFIG"
}

test_a_size_can_be_typed_in_many_ways_for_a_vgpu() {
	local size

	ok nvbroker vm define a --cid 3
	for size in 8G 8g 8GiB "8 GB" 8192M 8589934592 " 8.0 gib "; do
		add_vgpu --vram "$size"
	done
	equal "$(grep -cx 'vram = 8G' "$A")" 7
	refused 2 "--vram: '8' is not from 1M" nvbroker vgpu create a --vram 8
	refused 2 "is not a size" nvbroker vgpu create a --vram 1,5G
}

test_a_file_as_people_save_it_reads_like_a_clean_one() {
	local text wanted

	file_of_a "$CLEAN\n"
	wanted=$(nvbroker vm show a --json)
	contains "$wanted" 1610612736
	for text in "$CLEAN" "\xef\xbb\xbf${CLEAN//$'\n'/\\r\\n}\r\n" "${CLEAN//$'\n'/\\r}" \
		"# web\n; more\n\n${CLEAN//$'\n'/ \\t# why\\n}" "${CLEAN// = /=}\n\n\n" \
		"VERSION=1\n\tCid =03\nMAX_FILES= '7'\nRam = \"/dev/shm/a b\" ; RAM\n [ VGPU  0 ]
		Group = 10de:2204 \nVRAM = 1.5 GiB"; do
		file_of_a "$text"
		ok nvbroker vm show a --json
		equal "$out" "$wanted"
	done
}

test_anything_else_names_the_file_the_line_and_the_cause() {
	local top='version = 1\ncid = 3\n' vgpu='[vgpu 0]\ngroup = g\n'

	broken 1 "the file must start with 'version = 1'" ""
	broken 1 "the file must start with 'version = 1'" "cid = 3\n"
	broken 2 "this nvbroker reads version 1 of the format, not '2'" "#\nversion = 2\nnew syntax"
	broken 1 "the file is in UTF-16" '\xff\xfev\0e\0'
	broken 3 "there is a NUL byte" "$top"'uid = 4\0 5\n'
	broken 3 "this is not 'key = value'" "${top}uid: 4\r\n"
	broken 3 "unknown key 'vrma'; did you mean 'vram'?" "${top}vrma = 8G"
	broken 3 "cid is already set on line 2" "${top}CID = 4"
	broken 3 "vram: '8X' is not a size" "${top}vram = 8X"
	broken 3 "uid: '' is not a whole number" "${top}uid = # none"
	broken 3 "window: '3221225472' bytes is not a power" "${top}window = 3G"
	broken 3 "ram: 'a.ram' is not an absolute path" "${top}ram = a.ram"
	broken 3 "the value has no closing quote" "${top}ram = \"/a"
	broken 3 "there is text after the closing quote" "${top}ram = '/a' b"
	broken 3 "there is a no-break space" "${top}ram = /a\xc2\xa0"
	broken 3 $'ram: \'/caf\xe9\' is not UTF-8' "${top}ram = /caf\xe9"
	broken 1 "a VM needs either cid or vsock-socket" "version = 1"
	broken 3 "a VM needs either cid or vsock-socket, not both" "${top}vsock_socket = /s"
	broken 3 "a heading must end with ]" "${top}[vgpu 0"
	broken 3 "[gpu 0] is not a heading from" "${top}[gpu 0]"
	broken 3 "[vgpu 32] is not a heading from" "${top}[vgpu 32]"
	broken 3 "[vgpu 0] names no group" "${top}[vgpu 0]"
	broken 5 "[vgpu 0] is already on line 3" "$top$vgpu$vgpu"
	broken 5 "unknown key 'uid' under [vgpu 0]" "$top${vgpu}uid = 4"
	broken 5 "a VM's vGPUs must have the same vram" "$top$vgpu${vgpu/0/1}vram = 1G"
	broken 3 "gpu: '0' cannot be set for a VM that has vGPUs" "${top}gpu = 0\n$vgpu"
}

test_a_broken_file_hides_no_other_vm_and_can_be_undefined() {
	ok nvbroker vm define b --cid 4
	file_of_a "nonsense"
	touch "$CONFIG"/vms/{b.conf~,.b.conf.swp,c.conf.bak,"my vm.conf"}
	mkfifo "$CONFIG/vms/d.conf"
	exits 1 nvbroker vm list --json
	equal "$(json 'map(.name)')" '["b"]'
	contains "$err" "$A:1: "
	contains "$err" "d.conf: it is not a regular file"
	contains "$err" "my vm.conf: rename this file"
	ok nvbroker vm undefine a
	holds test ! -e "$A"
	refused 3 "no such VM" nvbroker vm undefine a
}

test_an_edit_keeps_comments_vgpus_the_mode_and_a_link() {
	local text='# Billing\nversion = 1\nCID = 3  # do not change\nuid = 9\n'

	file_of_a "$text\n# For training\n[vgpu 0]\ngroup = 10de:2204\n"
	mv "$A" real
	chown 7:8 real
	chmod 640 real
	ln -s "$PWD/real" "$A"
	ok nvbroker vm define a --cid 3 --max-files 7
	equal "$(<real)" "$(printf %b "${text/uid = 9/max-files = 7}")

# For training
[vgpu 0]
group = 10de:2204"
	cp real before
	add_vgpu
	ok nvbroker vgpu destroy a 1
	holds cmp real before
	equal "$(stat -c '%a %u:%g' real) $(stat -c %F "$A")" "640 7:8 symbolic link"
}

test_a_write_that_fails_or_is_killed_leaves_the_old_file() {
	local redefine=(nvbroker vm define a --cid 4) call

	ok nvbroker vm define a --cid 3
	cp "$A" before
	for call in write fsync rename; do
		refused 1 "cannot write $A: No space" \
			strace -o /dev/null -e "inject=$call:error=ENOSPC:when=1" "${redefine[@]}"
		equal "$(ls -A "$CONFIG/vms")" a.conf
		exits 137 strace -o /dev/null -e "inject=$call:signal=KILL" "${redefine[@]}"
		holds cmp "$A" before
	done
	ok "${redefine[@]}"
	equal "$(ls -A "$CONFIG/vms") $(grep cid "$A")" "a.conf cid = 4"
}

test_edits_at_once_lose_nothing() {
	ok nvbroker vm define a --cid 3
	for _ in {1..32}; do
		nvbroker vgpu create a --group 10de:2204 >>ids 2>/dev/null &
	done
	wait
	equal "$(sort -n ids | xargs)" "$(echo {0..31})"
	equal "$(grep -c '^\[vgpu' "$A")" 32
	refused 1 "a VM can have 32 vGPUs" nvbroker vgpu create a --group 10de:2204
}

test_vgpus_keep_their_ids_and_the_last_leaves_no_gpu() {
	ok nvbroker vm define a --cid 3
	refused 3 "it has no vGPU" nvbroker vgpu destroy a
	add_vgpu
	add_vgpu
	refused 2 "say which vGPU; it has 0, 1" nvbroker vgpu destroy a
	refused 3 "there is no vGPU '2'" nvbroker vgpu destroy a 2
	refused 3 "there is no vGPU 'x'" nvbroker vgpu destroy a x
	ok nvbroker vgpu destroy a 0
	ok nvbroker vgpu list --json
	equal "$(json .)" "$(jq -c . <<<'[{"vm": "a", "id": 1, "group": "10de:2204", "vram": null,
		"passthrough": false, "state": "stopped", "pci_address": null, "vram_used": null}]')"
	ok nvbroker vgpu destroy a
	equal "$(<"$A")" $'version = 1\ncid = 3\ngpu = none'
	add_vgpu
	lacks "$(<"$A")" none
}

test_vgpus_and_settings_that_disagree_are_refused() {
	ok nvbroker vm define a --cid 3 --gpu 0
	refused 1 "it was defined with --gpu" nvbroker vgpu create a --group 10de:2204
	ok nvbroker vm define a --cid 3
	add_vgpu --vram 8G
	cp "$A" before
	refused 1 "of one size; give --vram 8G" nvbroker vgpu create a --group 10de:2204 --vram 4G
	refused 2 "cannot be set for a VM that has vGPUs" nvbroker vm define a --cid 3 --vram 1G
	holds cmp "$A" before
}

test_anyone_can_list_stored_vms_but_not_change_them() {
	ok nvbroker vm define vm10 --cid 3
	ok nvbroker vm define vm9 --vsock-socket /s
	ok "${AS_NOBODY[@]}" nvbroker vm list
	equal "$(tr -s ' ' <<<"$out")" "NAME ID STATE GPUS PROCESSES REFUSALS VSOCK
vm9 - stopped 0 0 0 /s
vm10 - stopped 0 0 0 3"
	refused 1 "as root" "${AS_NOBODY[@]}" nvbroker vm define b --cid 4
	refused 1 "as root" "${AS_NOBODY[@]}" nvbroker vm undefine vm9
	refused 3 "run 'nvbroker vm start vm9'" nvbroker vm set vm9 --vram 1G
}

test_start_and_stop_need_a_name_or_all() {
	refused 2 "either a VM's name or --all" nvbroker vm start
	refused 2 "either a VM's name or --all" nvbroker vm stop a --all
	ok nvbroker vm start --all
	ok nvbroker vm stop --all
	holds test ! -e "$CONFIG"
}
