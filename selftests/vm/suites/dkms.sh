#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2317
# Takes the checkout through Debian's dkms. That happens in a mount namespace
# where all that dkms may write to is a throw-away overlay, so the machine
# stays as it was.

set -u
# shellcheck source=selftests/vm/lib.sh
. "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

WORKER=/usr/libexec/nvbroker/nvbroker-worker

if ((EUID)); then
	echo "1..0 # SKIP only root can make the mount namespace"
	exit 4
elif [[ ${1-} != --in-namespace ]]; then
	for kernel in 6.1 6.12; do
		"$RIG/provide" kernel "$kernel" >&2 || exit
	done
	"$RIG/provide" dkms >&2 && exec unshare --mount "$0" --in-namespace
	exit
fi

isolate() {
	local scratch=$CACHE/dkms-scratch path

	[[ $(readlink /proc/self/ns/mnt) != "$(readlink "/proc/$PPID/ns/mnt")" ]] || return
	mkdir -p "$scratch" && mount -t tmpfs scratch "$scratch" || return
	for path in /usr /etc /var/lib /boot; do
		mkdir -p "$scratch$path"/{upper,work}
		mount -t overlay overlay "$path" \
			-o "lowerdir=$path,upperdir=$scratch$path/upper,workdir=$scratch$path/work" || return
	done
	mkdir -p /lib/modules /var/lib/dkms /usr/libexec/nvbroker
	# Whatever the machine has installed must not pass for our work.
	for path in /lib/modules /var/lib/dkms /usr/libexec/nvbroker; do
		mount -t tmpfs -o mode=755 scratch "$path" || return
	done
	cp -r "$CACHE"/dkms/{usr,etc} /
}

add_kernel() {
	mkdir "/lib/modules/$release"
	ln -s "$(realpath "$CACHE/kernel-$kernel/build")" "/lib/modules/$release/build"
	cp "$CACHE/kernel-$kernel/lib/modules/$release"/modules.* "/lib/modules/$release/"
}

build() {
	dkms build "$package" -k "$release" || {
		cat "/var/lib/dkms/$package/build/make.log"
		return 1
	}
}

is_installed() {
	is "$(modinfo -k "$release" -F vermagic "$1" | cut -d ' ' -f 1)" "$release"
}

# Workers run under a uid of their own, with no library to rely on.
worker_is_installed() {
	setpriv --reuid 65534 --regid 65534 --clear-groups test -x "$WORKER" &&
		readelf -l "$WORKER" | awk '/LOAD/ { loads = 1 } /INTERP/ { exit 1 } END { exit !loads }'
}

nothing_is_left() {
	is "$(find /lib/modules /usr/libexec/nvbroker -name 'nv*' -type f)" ""
}

isolate || die "cannot keep dkms away from the machine's own files"
# shellcheck disable=SC2016
package=$(bash -c '. "$0" && echo "$PACKAGE_NAME/$PACKAGE_VERSION"' "$TOP/dkms.conf")
rm -rf "/usr/src/${package/\//-}"
copy_checkout "/usr/src/${package/\//-}"
check dkms_adds_the_source dkms add "$package"
for kernel in 6.1 6.12; do
	release=$(<"$CACHE/kernel-$kernel/release")
	add_kernel
	check "dkms_builds_for_$kernel" build
	check "dkms_installs_for_$kernel" dkms install "$package" -k "$release"
	check "modprobe_finds_the_broker_for_$kernel" is_installed nvbroker
	check "modprobe_finds_the_shim_for_$kernel" is_installed nvidia-shim
	check "modprobe_finds_the_vfio_driver_for_$kernel" is_installed nvbroker-vfio-pci
	check "the_worker_is_installed_with_$kernel" worker_is_installed
done
rm "/lib/modules/$release/build"
check dkms_removes_a_kernel_whose_headers_have_gone dkms remove "$package" -k "$release"
check the_other_kernel_keeps_its_worker worker_is_installed
check dkms_removes_the_rest dkms remove "$package" --all
check removing_all_leaves_nothing nothing_is_left
finish
