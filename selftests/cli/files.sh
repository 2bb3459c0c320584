# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# The module's files, used with the shell alone, against Documentation/ABI/configfs-nvbroker.

socket_file() {
	echo "$PWD/$1_$(</sys/module/nvbroker/parameters/port)"
}

test_the_files_and_their_modes_are_the_documented_ones() {
	define a
	awk '/^What:/ { names[count++] = $2 }
		/^\t\t[^\t]/ {
			while (count--)
				if ($1 ~ /^\((RO|RW|WO)\)$/)
					print names[count], $1 == "(RO)" ? 444 : $1 == "(WO)" ? 200 : 644
			count = 0
		}' "$SELFTESTS/../Documentation/ABI/configfs-nvbroker" | sed 's/<name>/a/' | sort >documented
	find "$BROKER" -type f -printf '%p %m\n' | sort >found
	holds diff documented found
}

test_a_new_vm_has_the_documented_defaults() {
	local file id

	define a
	id=$(<"$VMS/a/id")
	holds test "$id" -ge 1
	shows a/uid $(($(</sys/module/nvbroker/parameters/uid_base) + id))
	shows a/handles translate
	shows a/opaque all
	for file in enable cid window_size connections processes files clients objects mappings \
		extents pinned_pages os_events requests refusals; do
		shows "a/$file" 0
	done
	for file in error vsock_socket ram memory_window io_window driver_version gpus; do
		shows "a/$file" ""
	done
	define b
	holds test "$(<"$VMS/b/id")" != "$id"
}

test_enable_fills_in_the_vm_and_disable_empties_it() {
	local round file

	define a cid 3
	for round in 1 2; do
		echo "round $round"
		put a/enable 1
		put a/enable 1
		shows a/driver_version "$(driver_version)"
		holds grep -qxFf "$VMS/a/driver_version" "$BROKER/profiles"
		shows a/gpus "$(driver_gpus)"
		holds test "$(<"$BROKER/held")" -gt 0
		holds test "$(<"$VMS/a/window_size")" -ge $((16 * GIB))
		holds test -c "$(<"$VMS/a/memory_window")" -a -c "$(<"$VMS/a/io_window")"

		put a/enable 0
		put a/enable 0
		shows a/window_size 0
		for file in driver_version memory_window io_window; do
			shows "a/$file" ""
		done
		holds test ! -e /dev/nvbroker/a-memory -a ! -e /dev/nvbroker/a-io
	done
}

test_mkdir_takes_only_good_names() {
	local name longest

	longest=$(printf 'x%.0s' {1..48})
	for name in _a -a .a "a b" a,b a%s é $'a\nb' "${longest}x"; do
		exits 1 mkdir "$VMS/$name"
	done
	no_vms
	define "$longest" cid 3 enable 1
	holds test -c "/dev/nvbroker/$longest-memory"
	define 0A_.-z cid 4 enable 1
	exits 1 mkdir "$VMS/0A_.-z"
	exits 1 mkdir "$VMS/0A_.-z/inner"
}

test_there_can_be_4096_vms() {
	holds mkdir "$VMS"/vm{1..4096}
	exits 1 mkdir "$VMS/a"
	refused 1 "no room for another VM" nvbroker vm add a --cid 3
	holds rmdir "$VMS/vm7"
	holds eventually mkdir "$VMS/a"
}

test_a_bad_value_is_refused_with_a_reason() {
	local value

	define a cid 7
	for value in "" x -3 1 2 "3 4" 4294967295 4294967299; do
		rejects a/cid "$value"
	done
	for value in "" x -1 0 4294967295 4294967299; do
		rejects a/uid "$value"
	done
	for value in "" G -1 16M 48M 4T 1.5G 32Mx "32M 1" 16777217T; do
		rejects a/window_size "$value"
	done
	for value in "" trans identityx "identity identity"; do
		rejects a/handles "$value"
	done
	rejects a/opaque none
	rejects a/enable 2
	rejects a/enable ""
	put a/cid 0
	rejects a/vsock_socket relative
	put a/cid 3
	shows a/error ""
}

test_the_limits_of_each_value_are_taken() {
	define a cid 4294967294 window_size 2T enable 1
	shows a/window_size $((2048 * GIB))
	define b cid 3 window_size 32768K enable 1
	shows b/window_size $((32 * MIB))
}

test_white_space_around_a_value_is_ignored() {
	: >ram
	define a cid $' 3\r' uid $'\t4242 ' handles $' identity\r' opaque " listed " \
		window_size $' 1G \r' ram " $PWD/ram"$'\r' enable $' 1\r'
	shows a/cid 3
	shows a/uid 4242
	shows a/handles identity
	shows a/opaque listed
	shows a/window_size "$GIB"
	shows a/ram "$PWD/ram"
	shows a/enable 1
}

test_ram_must_be_a_file_in_memory() {
	local path

	: >ram
	mkfifo fifo
	define a ram "$PWD/ram"
	for path in ram "$PWD/absent" "$PWD" "$PWD/fifo" /dev/zero /etc/passwd; do
		rejects a/ram "$path"
	done
	put a/ram ""
	shows a/ram ""
}

test_no_two_vms_have_the_same_ram_file() {
	ok nvbroker vm add a --cid 3 --ram ram
	ln ram link
	refused 1 "VM a" nvbroker vm add b --cid 4 --ram link
	holds test -f link
	put a/ram "$PWD/link"
	ok nvbroker vm rm a
	ok nvbroker vm add b --cid 4 --ram ram
}

test_only_ram_can_change_while_enabled() {
	local setting

	define a cid 3 enable 1
	for setting in cid=4 vsock_socket=/s uid=4242 handles=identity opaque=listed \
		window_size=1G; do
		rejects "a/${setting%=*}" "${setting#*=}" "Device or resource busy"
	done
	: >ram
	put a/ram "$PWD/ram"
	put a/enable 0
	put a/cid 4
}

test_a_vm_needs_a_cid_or_a_socket_but_not_both() {
	define a
	rejects a/enable 1
	contains "$why" cid
	put a/cid 3
	if echo "$PWD/s" >"$VMS/a/vsock_socket"; then
		rejects a/enable 1
	fi
	contains "$(<"$VMS/a/error")" vsock_socket
}

test_enabled_vms_share_no_cid_uid_or_socket() {
	define a cid 3 uid 4242 enable 1
	define b cid 3
	rejects b/enable 1
	contains "$why" 3
	define c cid 4 uid 4242
	rejects c/enable 1
	contains "$why" 4242
	define d vsock_socket "$PWD/s" enable 1
	define e vsock_socket "$PWD/s"
	rejects e/enable 1
	holds rmdir "$VMS/e"
	holds test -S "$(socket_file s)"

	put a/enable 0
	put b/enable 1
	put c/enable 1
}

test_a_failed_enable_leaves_nothing_done() {
	local held

	define a vsock_socket "$PWD/later/s"
	held=$(<"$BROKER/held")
	rejects a/enable 1
	contains "$why" "$PWD/later/s"
	shows a/memory_window ""
	shows a/driver_version ""
	holds test ! -e /dev/nvbroker/a-memory -a ! -e /dev/nvbroker/a-io
	holds eventually has_text "$BROKER/held" "$held"
	[[ $NVB_DRIVER != sim ]] || holds eventually has_text "$SIM/files" 0
	mkdir later
	put a/enable 1
}

test_the_socket_file_comes_and_goes_with_the_vm() {
	define a vsock_socket "$PWD/s" enable 1
	ok socat -u /dev/null "UNIX-CONNECT:$(socket_file s)"
	put a/enable 0
	equal "$(ls -A)" ""
	put a/enable 1
	holds test -S "$(socket_file s)"
	holds rmdir "$VMS/a"
	equal "$(ls -A)" ""
}

test_a_file_in_the_sockets_place_is_never_removed() {
	echo data >"$(socket_file s)"
	define a vsock_socket "$PWD/s"
	rejects a/enable 1
	holds has_text "$(socket_file s)" data

	rm "$(socket_file s)"
	put a/enable 1
	rm "$(socket_file s)"
	echo data >"$(socket_file s)"
	holds rmdir "$VMS/a"
	holds has_text "$(socket_file s)" data
}

test_a_socket_path_is_never_cut_short() {
	refused 1 "a: " nvbroker vm add a --vsock-socket "$(printf 'x%.0s' {1..100})"
	equal "$(ls -A)" ""
}

test_an_enabled_vm_keeps_its_gpus_running() {
	local starts

	needs_simulator
	holds eventually has_text "$SIM/gpus_running" 0
	define a cid 3 enable 1
	equal "$(<"$SIM/gpus_running")" 2
	starts=$(<"$SIM/gpu_starts")
	define b cid 4 enable 1
	holds rmdir "$VMS/a"
	ok nvidia-smi -L
	equal "$(<"$SIM/gpu_starts")" "$starts"
	exits 1 rmmod nvsim
	put b/enable 0
	holds eventually has_text "$SIM/gpus_running" 0
}
