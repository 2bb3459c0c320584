# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides: libvirt              Debian's libvirtd, its QEMU driver and virsh, unpacked

# With the libraries that they need and that the machine may lack.
make_libvirt() {
	use_own_apt
	unpack libvirt{0,-clients,-daemon,-daemon-driver-qemu} libapparmor1 libcurl3-gnutls \
		libnl-3-200 libsasl2-2 libssh-4 libssh2-1 libtirpc3 libyajl2
	# Of its other drivers the daemon would load each that it finds.
	find usr/lib/*/libvirt/connection-driver -type f ! -name '*_qemu.so' -delete
	[[ ! -d lib ]] || { cp -a lib/. usr/lib/ && rm -r lib; }
}

provide_input() {
	(($# == 0)) || die "libvirt takes no argument"
	cached libvirt make_libvirt
	echo "$CACHE/libvirt"
}
