# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Provides: unstable PACKAGE...  a root with those of Debian unstable and all that they need
#
# None of the packages' scripts runs. ROOT/launch PROGRAM [ARG]... runs a program of
# ROOT/usr/bin with unstable's C library. One that starts others needs chroot.

# A subshell, because it gives use_own_apt other sources and another directory.
download_unstable() (
	[[ $(debian_sources) ]] || apt-get update || true
	sources=$(debian_sources | sed -n 's/^\(deb .*\) bookworm main .*/\1 unstable main/p')
	# shellcheck disable=SC2317
	debian_sources() { echo "$sources"; }
	# shellcheck disable=SC2030
	CACHE=$CACHE/unstable-lists
	use_own_apt
	mkdir -p debs/partial
	own apt-get install --download-only --no-install-recommends -y \
		-o Dir::State::status=/dev/null -o Dir::Cache::archives="$PWD/debs" "$@"
)

make_unstable() {
	local directory

	download_unstable "$@"
	printf '%s\0' debs/*.deb | xargs -0 -P"$(nproc)" -I{} dpkg-deb -x {} .
	rm -r debs
	for directory in bin lib lib64 sbin; do
		[[ -e $directory ]] || ln -s "usr/$directory" .
	done
	cat >launch <<-EOF
		#!/bin/sh
		libraries=$PWD/usr/lib/x86_64-linux-gnu program=$PWD/usr/bin/\$1
		shift
		exec \$libraries/ld-linux-x86-64.so.2 --library-path \$libraries "\$program" "\$@"
	EOF
	chmod +x launch
}

# The first package names the root.
provide_input() {
	[[ ${1-} =~ ^[a-z0-9][a-z0-9.+-]*$ ]] || die "name the packages to take from unstable"
	cached "unstable-$1" make_unstable "$@"
	# shellcheck disable=SC2031
	echo "$CACHE/unstable-$1"
}
