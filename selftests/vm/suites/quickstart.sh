#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: quickstart.sh [packages|source]...
#
# Follows the README's "Install it" and "Quick start" word for word, on throw-away
# overlays of this machine. What installs runs under chroot, since compiling under
# emulation takes too long. The rest runs on a test host and in a guest that boot those
# overlays, with no checkout in sight. The host then reboots, and all is removed.

# shellcheck disable=SC2317
set -u
# shellcheck source=selftests/vm/lib.sh
. "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

# Debian 12's own, whose headers can be installed without the kernel.
KERNEL=6.1
STEPS=(build_needs make_install make_deb host_packages guest_packages qemu define vgpu start vmm pin
	user_space nvidia_smi)

if ((EUID)); then
	echo "1..0 # SKIP only root can make the mount namespace"
	exit 4
elif [[ ${1-} != --in-namespace ]]; then
	for route; do
		[[ $route == @(packages|source) ]] || die "there is no route '$route'; choose packages or source"
	done
	(($#)) || set -- packages source
	"$RIG/build" "$KERNEL" sim >&2 && exec unshare --mount "$0" --in-namespace "$@"
	exit
fi
shift
[[ $(readlink /proc/self/ns/mnt) != "$(readlink "/proc/$PPID/ns/mnt")" ]] ||
	die "--in-namespace is for this script alone"
kernel=$("$RIG/provide" kernel "$KERNEL")
work=$CACHE/quickstart logs=$OUT/quickstart
rm -rf "$logs"
mkdir -p "$work" "$logs" && mount -t tmpfs -o size=8G machines "$work" || exit
# shellcheck source=selftests/vm/installed/machine.sh
. "$RIG/installed/machine.sh"
eval "$(sed -n '/^KERNEL_ARGUMENTS=(/,/^)/p' "$RIG/run")"

# Each of the README's commands, with its continuation lines, is one of STEPS in turn.
declare -A readme
read_readme() {
	local commands i

	mapfile -td '' commands < <(awk '/^## / { wanted = /^## (Install it|Quick start)$/ }
		wanted && sub(/^    /, "") { printf "%s%c", $0, /(\\|&&)$/ ? 10 : 0 }' "$TOP/README.md")
	((${#commands[@]} == ${#STEPS[@]})) ||
		die "the README has ${#commands[@]} commands, and this suite knows ${#STEPS[@]}"
	for i in "${!STEPS[@]}"; do
		readme[${STEPS[i]}]=${commands[i]}
	done
}

steps() {
	local step

	for step; do
		echo "${readme[$step]}"
	done
}

# Later checks would mean nothing without this one.
need() {
	local before=$failures

	check "$@"
	((failures == before)) || finish
}

clone() {
	git clone -q "$TOP" "$work/$1/root/nvbroker" && copy_checkout "$work/$1/root/nvbroker"
}

# What a host has before nvbroker: NVIDIA's driver and its user space. The simulated
# driver stands in for the first.
add_driver() {
	install -D -t "$work/$1/lib/modules/$release/updates" "$OUT/$KERNEL/sim/modules/nvsim.ko" &&
		echo nvsim >"$work/$1/etc/modules-load.d/nvidia.conf" &&
		on "$1" "depmod $release; $(steps pin user_space)"
}

# The user space that apt would choose with no pin, to be seen not to match.
add_other_user_space() {
	# shellcheck disable=SC2016
	on "$1" 'mkdir /srv/other; cd /tmp; apt-get download nvidia-smi libnvidia-ml1 libcuda1
		for deb in *.deb; do dpkg-deb -x $deb .; done
		find usr -type f \( -name "lib*.so.*" -o -name nvidia-smi -perm -100 \) \
			-exec mv -t /srv/other {} +
		rm -r usr *.deb; ldconfig -n /srv/other'
}

make_base() {
	new_machine base && prepare_machine base &&
		on base "$(steps build_needs qemu)" && equip_machine base
}

install_packages() {
	new_machine builder base && clone builder && on builder "cd nvbroker; $(steps make_deb)" &&
		new_machine "$host" base && new_machine "$guest" base &&
		cp "$work"/builder/root/nvbroker/*.deb "$work/$host/root/" &&
		cp "$work"/builder/root/nvbroker/*.deb "$work/$guest/root/" &&
		on "$host" "$(steps host_packages)" &&
		on "$guest" "$(steps guest_packages)" || return
	echo 'dpkg --purge nvbroker nvbroker-host-dkms' >"$work/$host/srv/rig/removal"
	echo 'apt-get purge nvbroker nvbroker-guest-dkms' >"$work/$guest/srv/rig/removal"
}

# The host and the guest do the same, so it is done once. The clone is packed away for later.
install_source() {
	new_machine installed base && clone installed &&
		on installed "cd nvbroker; $(steps make_install)
			tar -cf /srv/rig/clone.tar Makefile dkms.conf tools/install; cd; rm -r nvbroker" || return
	echo 'cd /tmp; tar -xf /srv/rig/clone.tar; make uninstall; rm -rf /etc/nvbroker' \
		>"$work/installed/srv/rig/removal"
	new_machine "$host" installed base && new_machine "$guest" installed base
}

follow_quick_start() {
	add_driver "$host" && add_other_user_space "$guest" && on "$guest" "$(steps pin user_space)" &&
		steps define vgpu start vmm >"$work/$host/srv/rig/on-the-host" &&
		steps nvidia_smi >"$work/$guest/srv/rig/in-the-guest" &&
		mkdir "$work/$host/srv/guest" && mount --rbind "$work/$guest" "$work/$host/srv/guest"
}

is_signed() {
	is "$(on "$1" "modinfo -k $release -F signer $2")" 'DKMS module signing key'
}

# noted NOTE [PATTERN]...: that command succeeded, and printed all those.
noted() {
	local file=$notes/$1 pattern

	cat "$file" || return
	for pattern in '^status 0$' "${@:2}"; do
		grep -qE "$pattern" "$file" || { echo "$file lacks $pattern" && return 1; }
	done
}

lacks() {
	noted "$1" >/dev/null && ! grep -E "$2" "$notes/$1"
}

nodes_are_linked() {
	noted "$1" '^/dev/nvidia0 /dev/nvidia0 666$' '^/dev/nvidiactl /dev/nvidiactl 666$' \
		'^/dev/nvidia-uvm /dev/nvidia-uvm 666$'
}

vm_is_back() {
	noted second.vms >/dev/null &&
		is "$(sed '$d' "$notes/second.vms" | jq -c 'map([.name, .enabled, .cid, .vram])')" \
			'[["web1",true,3,2147483648]]'
}

log_names_both_versions() {
	local other=("$work/$guest"/srv/other/libcuda.so.*.*)

	noted guest-first.dmesg "mismatch: $1 ${other[0]#*.so.}, but the host's driver is 535\.261\.03"
}

kernels_are_well() {
	cat "$notes"/{,guest-}{first,second}.{dmesg,console} >"$notes/kernels" &&
		! grep -aE "$KERNEL_TROUBLE" "$notes/kernels"
}

# Logs and dpkg's backups may speak of it.
nothing_is_left() {
	is "$(cd "$work/$1" && find etc usr var/lib -xdev \( -iname '*nvbroker*' -o -name '*nvidia-shim*' \
		-o -name 'gpu-run*' \) &&
		grep -lE 'nvbroker|nvidia.shim' "lib/modules/$release"/modules.* var/lib/dpkg/status)" ""
}

has_a_manual() {
	on "$1" 'man nvbroker-vm-start' | grep 'nvbroker vm start'
}

set_up() {
	local route=$1 host=$1-host guest=$1-guest

	need "$route: installs on a host and in a guest" "install_$route"
	check "$route: the broker is signed" is_signed "$host" nvbroker
	check "$route: the VFIO driver is signed" is_signed "$host" nvbroker-vfio-pci
	check "$route: the shim is signed" is_signed "$guest" nvidia-shim
	check "$route: man finds a command's page" has_a_manual "$host"
	need "$route: the guest gets NVIDIA's user space" follow_quick_start
}

use() {
	local route=$1 host=$1-host guest=$1-guest notes=$logs/$1

	mkdir "$notes"
	need "$route: the host boots and halts" boot "$host" first "$notes"
	# Only this route puts the shim on the host.
	[[ $route != source ]] ||
		check "$route: the shim keeps off a host that has ivshmem devices" lacks first.modules nvidia_shim
	need "$route: the quick start runs on the host" noted first.quick-start
	check "$route: the host has /dev/char links" nodes_are_linked first.nodes
	check "$route: udev's rule makes them" nodes_are_linked first.relinked
	need "$route: the shim loads by itself for ivshmem" noted guest-first.modules ^nvidia_shim
	check "$route: the guest has /dev/char links" nodes_are_linked guest-first.nodes
	check "$route: nvidia-smi shows the vGPU" noted guest-first.nvidia-smi 'Driver Version' ' 2048MiB'
	check "$route: the CUDA round trip works" noted guest-first.cuda 'every byte matches'
	check "$route: doctor finds the guest well" noted guest-first.doctor
	check "$route: matching user space is not reported" lacks guest-first.matching 'version mismatch'
	check "$route: another NVML is reported" log_names_both_versions "nvidia-smi has NVIDIA's user space"
	check "$route: another libcuda is reported" log_names_both_versions 'cuda_roundtrip has libcuda'
	need "$route: the host boots again" boot "$host" second "$notes"
	check "$route: the stored VM is back" vm_is_back
	check "$route: doctor finds the host well" noted second.doctor
	check "$route: the shim loads by itself for virtio-pmem" \
		noted guest-second.nvidia-smi '^GPU 0' '^virtio'
	check "$route: no kernel reports trouble" kernels_are_well
	check "$route: the host removes it" noted second.removal
	check "$route: that unloads the module" lacks second.modules-left ^nvbroker
	check "$route: nothing is left on the host" nothing_is_left "$host"
	check "$route: the guest removes it" on "$guest" "$(<"$work/$guest/srv/rig/removal")"
	check "$route: nothing is left in the guest" nothing_is_left "$guest"
}

read_readme
echo "# The notes of each boot are in $logs"
need "a machine gets what the build needs" make_base
for route; do
	set_up "$route"
done
for route; do
	use "$route"
done
finish
