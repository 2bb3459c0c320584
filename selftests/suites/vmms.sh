#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2154
# Usage: vmms.sh [socket|libvirt]...
#
# Guests as others run them, with a VMM that is not root: behind a Unix socket and
# virtio-pmem, and under libvirt. Run it on the machine; it starts the rig itself.
# The default is libvirt alone, since socket takes its daemon from Debian unstable.

if [[ ! -v NVB_DRIVER ]]; then
	rig=$(dirname "$(realpath "$0")")/../vm
	libvirt=$("$rig/provide" libvirt) || exit
	[[ " $* " != *' socket '* ]] || unstable=$("$rig/provide" unstable vhost-device-vsock) || exit
	exec "$rig/run" --native --timeout "${NVB_TIMEOUT:-600}" -- \
		env libvirt="$libvirt" unstable="${unstable-}" "$(realpath "$0")" "$@"
elif ! grep -qw level=test-host /proc/cmdline; then
	echo "Bail out! this rewrites /etc, so it runs only on a test host"
	exit 1
fi

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"
# shellcheck source=/dev/null
. /run/rig/config

VMM_UID=64055
KVM_GID=64056
DOMAIN="a guest's & more"
DOMAIN_CID=77

# As udev does.
chgrp "$KVM_GID" /dev/kvm && chmod 660 /dev/kvm

# is_unprivileged PID
is_unprivileged() {
	same "$VMM_UID 0000000000000000" \
		"$(awk '$1 == "Uid:" || $1 == "CapEff:" { print $2 }' "/proc/$1/status" | xargs)"
}

# sees_the_gpus COMMAND...: COMMAND runs what follows it in a guest.
sees_the_gpus() {
	nvidia-smi -L | grep UUID: >"$WORK/gpus" && "$@" nvidia-smi -L | diff "$WORK/gpus" -
}

# Without the answer a guest that reboots cannot know when the GPU has let go of its RAM.
goodbye_was_answered() {
	! log_has "$1" 'not answered our goodbye'
}

# The agent is behind vsock, and the daemon knows only Unix sockets. Through this bridge it
# cannot tell which VM asks, so these are tests that need only the simulator's files.
call_through_the_daemon() {
	local port bridge before=$failed

	port=$(awk '$2 == "HOST_AGENT_PORT" { print $3 }' "$SELFTESTS/lib/host.h")
	modprobe vsock_loopback
	socat "UNIX-LISTEN:/run/guests/uds/vsock/uds_$port,fork,mode=666" "VSOCK-CONNECT:1:$port" &
	bridge=$!
	relay "uds/socket call_test" none at uds timeout 45 call_test -t carry_up_to_1_mib \
		-t of_many_threads_get_their_own_replies -t run_once_in_a_storm_of_signals
	kill "$bridge"
	((failed == before))
}

part_socket() {
	echo "# $("$unstable/launch" vhost-device-vsock --version)"
	check "a guest starts behind vhost-device-vsock" guest start uds --user "$VMM_UID" \
		--window-device pmem --vsock-daemon "$unstable/launch vhost-device-vsock" || return
	check "QEMU is not root" is_unprivileged "$(guest pid uds)"
	check "vhost-device-vsock is not root" is_unprivileged "$(</run/guests/uds/daemon-pid)"
	check "the VM has no CID" holds "$BROKER/vms/uds/cid" 0
	check "nvidia-smi sees the GPUs through the socket" sees_the_gpus at uds ||
		{ stop_guest uds; return; }
	check "the ring is found behind virtio-pmem" uses_the_ring uds
	check "CUDA works" at uds cuda_roundtrip

	mark_log uds
	check "the shim loads with ring=N" reload_shim uds ring=N
	check "the broker has heard the old one leave" goodbye_was_answered uds
	call_through_the_daemon || { guest kill uds; stop_guest uds; return; }
	check "those calls went over the socket" logged uds 'nvidia-shim: connected .*over vsock'

	start_tenant user uds
	check "a guest process holds a client" does user open
	guest kill uds
	check "all is freed when the VMM dies" vm_holds_nothing uds
	stop_tenant user 2>/dev/null
	stop_guest uds
}

# What Debian's packages would do, on this test host's own overlay.
install_libvirt() {
	local path

	mount -o remount,rw / || return
	mountpoint -q /sys/fs/cgroup || mount -t cgroup2 none /sys/fs/cgroup || return
	for path in lib/libvirt lib/x86_64-linux-gnu/libvirt share/libvirt; do
		rm -rf "/usr/${path:?}" && ln -s "$libvirt/usr/$path" "/usr/$path" || return
	done
	sed -i '/^\(libvirt-qemu\|kvm\):/d' /etc/passwd /etc/group
	echo "libvirt-qemu:x:$VMM_UID:$VMM_UID::/var/lib/libvirt:/bin/false" >>/etc/passwd
	printf '%s\n' "libvirt-qemu:x:$VMM_UID:" "kvm:x:$KVM_GID:libvirt-qemu" >>/etc/group

	rm -rf /etc/libvirt /var/{lib,cache,log}/libvirt
	install -D "$top/tools/libvirt/hook" /etc/libvirt/hooks/qemu.d/nvbroker || return
	# There is no polkit here, no virtlogd and no profile for AppArmor.
	echo 'auth_unix_rw = "none"' >/etc/libvirt/libvirtd.conf
	printf '%s\n' 'stdio_handler = "file"' 'security_driver = "none"' >/etc/libvirt/qemu.conf

	PATH=$libvirt/usr/sbin:$libvirt/usr/bin:$PATH
	LD_LIBRARY_PATH+=:$libvirt/usr/lib/x86_64-linux-gnu
	export LIBVIRT_DEFAULT_URI=qemu:///system
}

start_libvirt() {
	rm -f /run/libvirt/libvirt-sock
	libvirtd </dev/null >>"$logs/libvirtd.log" 2>&1 &
	libvirtd=$!
	eventually test -S /run/libvirt/libvirt-sock || ! cat "$logs/libvirtd.log"
}

stop_libvirt() {
	kill "$libvirtd" && wait "$libvirtd"
}

restart_libvirt() {
	stop_libvirt && start_libvirt && same running "$(virsh domstate "$DOMAIN")"
}

# plain_domain NAME [DEVICES]: one of the rig's guests, that knows nothing of a GPU.
plain_domain() {
	printf '%s\n' "$(</run/rig/config)" "lane=${guest_lane@Q}" \
		"window_device=ivshmem load_shim=1 shim_parameters=" >/run/domain-config
	cat <<-EOF
		<domain type='kvm'>
		<name>${1//&/\&amp;}</name>
		<memory unit='GiB'>1</memory>
		<os>
		<type arch='x86_64' machine='q35'>hvm</type>
		<kernel>$guest_vmlinux</kernel>
		<initrd>${guest_lane%/*}/guest.cpio</initrd>
		<cmdline>${kernel_arguments/,lastbus=0/} level=guest config=/run/domain-config</cmdline>
		</os>
		<features><acpi/><smm state='off'/></features>
		<on_reboot>destroy</on_reboot>
		<devices>
		<emulator>/usr/bin/qemu-system-x86_64</emulator>
		<filesystem accessmode='passthrough' multidevs='remap'>
		<source dir='/'/><target dir='root'/><readonly/>
		</filesystem>
		<serial type='file'><source path='$logs/guest-libvirt.console' append='on'/></serial>
		<serial type='file'><source path='/run/domain-ready'/></serial>
		<controller type='usb' model='none'/>
		<memballoon model='virtio'/>
		${2-}
		</devices>
		</domain>
	EOF
}

# The line that vmms.md gives.
amend() {
	virsh dumpxml --inactive --security-info "$1" |
		nvbroker vm args web --for libvirt --domain - | virsh define --validate /dev/stdin
}

# define_domain NAME [DEVICES]
define_domain() {
	plain_domain "$@" | virsh define /dev/stdin && amend "$1"
}

amending_again_changes_nothing() {
	virsh dumpxml "$1" >"$WORK/domain" && amend "$1" && virsh dumpxml "$1" | diff "$WORK/domain" -
}

has_its_password() {
	virsh dumpxml --security-info "$1" | grep "passwd='secret'"
}

in_domain() {
	/run/rig/relay call "$DOMAIN_CID" "$@" </dev/null
}

# domain_is_up QEMU-PID
domain_is_up() {
	local deadline=$((SECONDS + 120))

	while [[ -d /proc/$1 ]] && ((SECONDS < deadline)); do
		[[ $(</run/domain-ready) != ready* ]] || return 0
		sleep 0.5
	done
	! tail -n 20 "$logs/guest-libvirt.console" "/var/log/libvirt/qemu/$DOMAIN.log"
}

is_stopped() {
	[[ ! -d $BROKER/vms/web ]] || ! echo "the VM runs"
}

# The private /dev is also a sign that libvirt confines QEMU as it does on a real host.
sees_only_its_own_windows() {
	same "web-io web-memory" "$(cd "/proc/$1/root/dev/nvbroker" && echo *)"
}

domain_uses_the_ring() {
	in_domain dmesg | grep 'nvidia-shim: connected.*over the ring'
}

halt_domain() {
	in_domain /run/rig/guest-halt >"$logs/guest-libvirt.dmesg" &&
		tail -n 1 "$logs/guest-libvirt.dmesg" >"$logs/guest-libvirt.taint" || return
	timeout 5 /run/rig/relay call "$DOMAIN_CID" /run/rig/busybox poweroff -nf </dev/null
	eventually is_stopped
}

test_domain() {
	local qemu

	check "libvirt starts the domain" virsh start "$DOMAIN" || return
	# libvirt escapes the name of this file as if it were XML.
	qemu=$(cat /run/libvirt/qemu/*guest*.pid)
	check "the hook has started the VM" holds "$BROKER/vms/web/enable" 1
	check "libvirt's QEMU is not root" is_unprivileged "$qemu"
	check "it sees no other VM's windows" sees_only_its_own_windows "$qemu"

	check "a second domain can name the same VM" define_domain clone \
		"<graphics type='vnc' passwd='secret'><listen type='none'/></graphics>"
	check "amending has kept its password" has_its_password clone
	check "it cannot start while the first runs" \
		fails_saying "domain $DOMAIN is using this VM" virsh start clone

	check "the guest boots" domain_is_up "$qemu" || return
	check "the domain cannot be saved" fails_saying ivshmem virsh managedsave "$DOMAIN"
	check "it outlives a restart of libvirtd" restart_libvirt
	check "nvidia-smi sees the GPUs under libvirt" sees_the_gpus in_domain
	check "calls go over the ring" domain_uses_the_ring
	check "CUDA works, on the memfd that the hook named" in_domain cuda_roundtrip
	check "the hook stops the VM when the guest powers off" halt_domain

	check "now the second domain starts" virsh start --paused clone
	check "and has started the VM" holds "$BROKER/vms/web/enable" 1
	virsh destroy clone >/dev/null
	check "the hook stops the VM when a domain is destroyed" is_stopped
}

part_libvirt() {
	check "libvirt is installed" install_libvirt && check "libvirtd starts" start_libvirt || return
	nvbroker vm add other --cid 78 >/dev/null
	check "a VM is stored" nvbroker vm define web --cid "$DOMAIN_CID" --autostart no
	check "libvirt takes the amended domain" define_domain "$DOMAIN" &&
		check "amending it again changes nothing" amending_again_changes_nothing "$DOMAIN" &&
		check "the VM is still stopped" is_stopped && test_domain

	virsh destroy "$DOMAIN" >/dev/null 2>&1
	nvbroker vm define web --cid 79 --autostart no >/dev/null
	check "a domain that no longer fits its VM does not start" \
		fails_saying "lacks the VM's CID, 79" virsh start "$DOMAIN"
	check "and leaves the VM stopped" is_stopped
	nvbroker vm rm other >/dev/null
	stop_libvirt
}

run_parts libvirt "$@"
