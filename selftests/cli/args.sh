# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# vm args, --owner and the libvirt hook. Real QEMU judges the arguments wherever it can.

args() {
	nvbroker vm args a --for qemu "$@"
}

# Starts QEMU, with no system to boot, on the arguments that were just printed.
start_qemu() {
	coproc QEMU {
		eval "exec qemu-system-x86_64 -accel kvm -M q35,smm=off -nodefaults \
			-display none -qmp stdio $out"
	}
	qemu=$QEMU_PID
	trap 'kill "$qemu"; wait' EXIT
	qmp qmp_capabilities
}

# qmp COMMAND [FILTER]: leaves the filtered answer in $out.
qmp() {
	local line=

	echo "{\"execute\": \"$1\"}" >&"${QEMU[1]}" || die "QEMU did not start"
	until [[ $line == '{"return"'* ]]; do
		read -rt 60 -u "${QEMU[0]}" line || die "QEMU did not answer $1"
	done
	[[ $# == 1 ]] || out=$(jq -c ".return | $2" <<<"$line")
}

firmware_has_placed_the_windows() {
	qmp query-pci '[.[].devices[] | select(.id.device == 4368) | .regions[] |
		select(.bar == 2 and .address > 0) | .size]'
	[[ $out == "[$1,$1]" ]]
}

test_qemu_maps_two_windows_of_128_gib_and_an_oddly_named_ram_file() {
	local ram="it's a,ram,,size=1G \$(false) \"*\\"

	ok nvbroker vm add a --cid 3 --window 128G --ram "$ram"
	ok args --memory 64M
	contains "$out" " -device vhost-vsock-pci,guest-cid=3 "
	start_qemu
	holds eventually firmware_has_placed_the_windows $((128 * GIB))
	equal "$(stat -c %s "$ram")" $((64 * MIB))
	equal "$(grep -c ' rw-s .*\(/a-memory\|/a-io\|a,ram,,size.*\)$' "/proc/$qemu/maps")" 3
}

test_qemu_takes_pmem_windows_and_its_memfd_can_be_named() {
	local memfd

	ok nvbroker vm add a --cid 3 --window 128G
	refused 2 "give --memory" args --window-device pmem
	ok args --window-device pmem --memory 64M
	start_qemu
	qmp query-memory-devices 'map([.type, .data.size])'
	equal "$out" "[[\"virtio-pmem\",$((128 * GIB))],[\"virtio-pmem\",$((128 * GIB))]]"

	memfd=$(find "/proc/$qemu/fd" -lname '/memfd:memory-backend-memfd*')
	ok nvbroker vm set a --ram "$memfd"
	shows a/ram "$memfd"
	ok args --memory 64M
	contains "$out" memory-backend-memfd
	lacks "$out" /proc/
}

test_json_has_the_words_that_a_shell_would_get() {
	local words

	ok nvbroker vm add a --cid 3 --ram "it's a,b \$x"
	ok args --memory 64M
	words=$(dash -c "printf '%s\n' $out")
	contains "$words" "mem-path=$PWD/it's a,,b \$x,size=64M,share=on"
	ok args --memory 64M --json
	equal "$(jq -r '.[]' <<<"$out")" "$words"
}

test_what_is_not_asked_for_is_left_out() {
	ok nvbroker vm add a --cid 3
	ok args
	contains "$out" ivshmem-plain
	lacks "$out" " -m "
	ok args --window-device none
	contains "$out" vhost-vsock-pci
	lacks "$out" /dev/nvbroker
}

test_the_ram_file_and_the_memory_size_must_agree() {
	ok nvbroker vm add a --cid 3 --ram ram
	refused 2 "is empty; give --memory" args
	refused 2 "2048 bytes" args --memory 2048
	refused 2 "0 bytes" args --memory 0
	ok args --memory 1.5G
	contains "$out" " -m 1536M "

	truncate -s 2G ram
	ok args
	contains "$out" " -m 2G "
	refused 1 "has 2G, not 3G" args --memory 3G
	refused 1 "has 2G, not 1G" args --memory 1G
	truncate -s 1G ram
	ok args --memory 1G
	contains "$out" "/ram,size=1G,share=on,align=2M "
	truncate -s 0 ram
	ok args --memory 65M
	contains "$out" "/ram,size=65M,share=on "
	truncate -s 1000 ram
	refused 1 "multiple of 1M" args
	rm ram
	refused 1 "cannot use the RAM file" args --memory 1G
}

test_ram_on_hugetlbfs_comes_in_whole_huge_pages() {
	mkdir huge
	mounted -t hugetlbfs -o pagesize=2M none huge
	ok nvbroker vm add a --cid 3 --ram huge/ram
	refused 1 "multiple of 2M, and 65M is not" args --memory 65M
	ok args --memory 66M
	contains "$out" "/huge/ram,size=66M,share=on "
}

test_windows_that_the_cpu_cannot_address_are_refused() {
	printf 'processor\t: 0\naddress sizes\t: 39 bits physical, 48 bits virtual\n' >cpuinfo
	mounted --bind cpuinfo /proc/cpuinfo
	ok nvbroker vm add b --cid 4 --window 128G
	ok nvbroker vm args b --for qemu
	contains "$out" "x86_64-cpu.host-phys-bits=on"
	refused 1 "need 40 address bits" nvbroker vm args b --for qemu --memory 128G
	ok nvbroker vm add a --cid 3 --window 2T
	refused 1 "need 43 address bits, and this CPU has 39" args
}

test_a_socket_vm_needs_a_vhost_user_daemon() {
	ok nvbroker vm add a --vsock-socket s
	refused 2 "QEMU cannot use $PWD/s itself" args
	refused 2 "give --memory" args --vhost-user-socket v
	ok args --vhost-user-socket v,1 --memory 64M
	contains "$out" "id=nvbroker-vsock,path=$PWD/v,,1 -device vhost-user-vsock-pci,"
	ok nvbroker vm add b --cid 3
	refused 2 "has a CID" nvbroker vm args b --for qemu --vhost-user-socket v --memory 64M
}

test_a_disabled_vm_has_no_arguments() {
	define a cid 3
	refused 1 "a: the VM is disabled" args
}

# owns 'UID:GID MODE' FILE...
owns() {
	equal "$(stat -c '%u:%g %a' "${@:2}" | sort -u)" "$1"
}

test_the_owner_gets_the_windows_the_socket_and_the_ram() {
	ok nvbroker vm add a --vsock-socket s --ram ram --owner nobody
	owns '65534:0 600' /dev/nvbroker/a-{memory,io} s_9999 ram
	ok "${AS_NOBODY[@]}" socat -u /dev/null UNIX-CONNECT:s_9999
	exits 1 setpriv --reuid 7 --regid 7 --clear-groups socat -u /dev/null UNIX-CONNECT:s_9999
	contains "$err" "Permission denied"
	ok nvbroker vm add b --cid 3 --owner ' 70000:nogroup '
	owns '70000:65534 660' /dev/nvbroker/b-{memory,io}
}

test_a_bad_owner_leaves_no_vm() {
	refused 2 "is not a user" nvbroker vm add a --cid 3 --owner a:
	refused 1 "no user 'nobdy'" nvbroker vm add a --cid 3 --ram ram --owner nobdy
	refused 1 "no group '4294967295'" nvbroker vm add a --cid 3 --owner 1:4294967295
	holds test ! -e ram
	no_vms
}

test_the_owner_gets_no_file_through_a_link() {
	install -m 644 /dev/null other
	ln -s other ram
	refused 1 "it is a link" nvbroker vm add a --cid 3 --ram ram --owner nobody
	ln -f other ram
	refused 1 "it is a link" nvbroker vm add a --cid 3 --ram ram --owner nobody
	owns '0:0 644' other
	no_vms
}

# Makes domain "one" for VM a, with the UUID that libvirt would add.
make_domain() {
	export NVBROKER_CONFIG_DIR=$PWD/etc
	ok nvbroker vm define a --cid 3 "$@"
	ok nvbroker vm args a --for libvirt --memory 64M
	echo "${out/<name>a/<uuid>1<\/uuid><name>one}" >one.xml
}

# hook OPERATION [SED]: libvirt passes on none of our environment.
hook() {
	sed "${2-}" one.xml |
		env -u NVBROKER_CONFIG_DIR "$SELFTESTS/../tools/libvirt/hook" one "$1" begin -
}

test_the_hook_starts_a_vm_with_the_windows_of_its_domain() {
	make_domain
	ok hook prepare 's/>16384</>64</'
	shows a/window_size $((64 * MIB))
	refused 7 "domain one is using" hook prepare 's/>16384</>64</; s/<uuid>1/<uuid>2/'
	ok hook release 's/<uuid>1/<uuid>2/'
	shows a/enable 1
	ok hook release
	no_vms
}

test_the_hook_leaves_a_running_vm_as_it_was() {
	make_domain --ram ram --window 64M
	exits 0 nvbroker vm start a
	ok hook prepare
	out="-m 64M -object memory-backend-memfd,id=ram,size=64M,share=on"
	start_qemu
	mkdir -p /run/libvirt/qemu
	echo "<domstatus pid='$qemu'/>" >/run/libvirt/qemu/one.xml
	ok hook started
	rm /run/libvirt/qemu/one.xml
	contains "$(readlink "$(<"$VMS/a/ram")")" /memfd:
	ok hook release
	shows a/ram "$PWD/ram"
}

test_the_hook_refuses_a_domain_that_does_not_fit() {
	make_domain --window 64M
	refused 1 "windows have 64M and the domain's 32M" hook prepare 's/>64</>32</'
	refused 1 "lacks the window /dev/nvbroker/a-io" hook prepare s/a-io/b-io/
	refused 1 "not a shared memfd" hook prepare s/memfd/file/
	refused 1 "has version '2'" hook prepare 's/version="1"/version="2"/'
	refused 2 "not a VM name" hook prepare 's/name="a"/name="..\/a"/'
	refused 1 "cannot be saved or moved" hook restore
	no_vms
}

test_a_stopped_vm_gets_windows_that_fit_any_of_its_gpus() {
	local gpu

	needs_simulator
	printf '0x%016x 0x%016x 0x0\n' 0 0 $((64 * GIB)) $((96 * GIB - 1)) >resource
	gpu=$(driver_gpus | sed -n '2s/^[0-9]* \([^ ]*\).*/\1/p')
	mounted --bind resource "/sys/bus/pci/devices/$gpu/resource"
	make_domain --gpu 0
	contains "$out" '<size unit="MiB">65536<'
	make_domain --gpu 0 --gpu 1
	contains "$out" '<size unit="MiB">131072<'
}
