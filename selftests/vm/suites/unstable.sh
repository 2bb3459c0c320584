#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2317
# Builds the modules against the headers of Debian unstable's Linux, with that
# kernel's compiler and W=1. It does not load them.

set -u
# shellcheck source=selftests/vm/lib.sh
. "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

if ((EUID)); then
	echo "1..0 # SKIP only root can enter unstable's root"
	exit 4
fi
root=$("$RIG/provide" unstable linux-headers-amd64 make gcc libc6-dev dash coreutils sed grep \
	mawk findutils diffutils) || exit
release=$(basename "$root"/usr/lib/modules/*)
source=$OUT/unstable

# The root is others' too, so all that is written goes to mounts of our own.
build() {
	# shellcheck disable=SC2016
	unshare --mount sh -ec '
		mount -t tmpfs tmp "$0/tmp"
		mount --rbind /dev "$0/dev"
		mount --rbind /proc "$0/proc"
		mkdir "$0/tmp/source" "$0/tmp/bin"
		ln -s /usr/bin/mawk "$0/tmp/bin/awk"
		mount --bind "$1" "$0/tmp/source"
		chroot=$(command -v chroot) directory=$0
		shift
		exec env -i PATH=/usr/bin:/tmp/bin "$chroot" "$directory" make -C /tmp/source "$@"' \
		"$root" "$source" -s -k -j"$(nproc)" modules KDIR="/usr/lib/modules/$release/build" \
		W=1 KCFLAGS=-Werror CONFIG_DEBUG_INFO_BTF_MODULES= >"$source.log" 2>&1 &&
		! grep -i warning "$source.log" && return
	grep -iE 'error|warning' "$source.log"
	echo "see $source.log"
	return 1
}

is_built() {
	is "$(modinfo -F vermagic "$source/$1" | cut -d ' ' -f 1)" "$release"
}

mkdir -p "$root"/{dev,proc,tmp} "$OUT"
echo "$TOP" >"$OUT/checkout"
copy_checkout "$source"
rm -f "$source"/{host,host/vfio,guest}/*.ko
echo "# Linux $release"
check unstable_has_linux_7_or_later test "${release%%.*}" -ge 7
check the_modules_build_with_no_warning build
check the_broker_is_built_for_that_kernel is_built host/nvbroker.ko
check the_shim_is_built_for_that_kernel is_built guest/nvidia-shim.ko
check the_vfio_driver_is_built_for_that_kernel is_built host/vfio/nvbroker-vfio-pci.ko
finish
