# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# What the scripts here have in common: the tree, its version, and where things go.

HERE=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
TOP=${HERE%/tools/install}
VERSION=$(sed -n 's/^PACKAGE_VERSION=//p' "$TOP/dkms.conf")
PATH=$PATH:/usr/sbin:/sbin
umask 022

die() {
	echo "nvbroker: $*" >&2
	exit 1
}

# These paths go into udev's, systemd's and modprobe's files, each with its own quoting.
plain_path() {
	[[ ${!1} =~ ^/[A-Za-z0-9/._+-]*$ ]] ||
		die "$1 is '${!1}'; it must be absolute, and hold only letters, digits and /._+-"
	printf -v "$1" %s "$(realpath -ms "${!1}" | sed 's|^/$||')"
}

: "${PREFIX:=/usr/local}"
plain_path PREFIX
: "${LIBEXECDIR:=$PREFIX/libexec}"
plain_path LIBEXECDIR
# udev, systemd and modprobe look under no other prefix.
case $PREFIX in
/usr | /usr/local) : "${SYSTEMDIR:=$PREFIX/lib}" ;;
*) : "${SYSTEMDIR:=/etc}" ;;
esac
plain_path SYSTEMDIR

# Copies parts of the tree, without what a build has made there.
# copy_sources DIRECTORY PATH...
copy_sources() {
	mkdir -p "$1"
	tar -C "$TOP" -c --mode=u=rwX,go=rX --exclude={.git,.gitignore,build,{nvb-,}features.h} \
		--exclude-from=<(sed 's|^/||; s|/$||' "$TOP/.gitignore") \
		--exclude=tools/{nvbroker/nvbroker,gpu-run/gpu-run} "${@:2}" |
		tar -C "$1" -x --no-same-owner
}
