# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the scripts that run on the machine itself have in common: where the
# checkout and the cache are, and how they fail.

RIG=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
TOP=${RIG%/selftests/vm}
CACHE=$(realpath -m "${NVB_CACHE:-/var/cache/nvbroker}")
# What is built from this checkout, and its logs.
# shellcheck disable=SC2034
OUT=$CACHE/checkouts/$(printf %s "$TOP" | sha256sum | cut -c1-12)
# Lines of a kernel's log that fail a run.
# shellcheck disable=SC2034
KERNEL_TROUBLE='WARNING:|BUG[: ]|Oops|UBSAN:|Kernel panic|blocked for more than|detected stall'

# A calling make would pass its KDIR and its job server to our own builds.
unset MAKEFLAGS MFLAGS MAKELEVEL KDIR
PATH=$PATH:/usr/sbin:/sbin

die() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
	exit "${FAILURE:-1}"
}

# Progress is for a person; a program that reads our streams gets none.
progress() {
	if [[ -t 2 ]]; then
		printf '%s: %s\n' "${0##*/}" "$*" >&2
	fi
}

# Prints the comment that opens the calling script.
usage() {
	sed -n '3,/^$/s/^# \{0,1\}//p' "$0"
}

# logged LOG WHAT COMMAND...: shows COMMAND's output only if it fails. Bash
# ignores errexit inside a condition, so COMMAND must not be called in one.
logged() {
	local log=$1 what=$2 status

	shift 2
	set +e
	(
		set -e
		"$@"
	) </dev/null >"$log" 2>&1
	status=$?
	set -e
	if ((status)); then
		tail -n 30 "$log" >&2
		die "$what failed; see $log"
	fi
}

# Brings a copy of the checkout up to date. Files that did not change keep
# their times and build products stay, so that make does the least.
copy_checkout() {
	mkdir -p "$1"
	rsync -rlp --checksum --delete-after --exclude=.git --filter=':- .gitignore' "$TOP/" "$1"
}

# Whether this machine's KVM lets a VM run VMs of its own. NVB_ACCEL=tcg says no.
can_nest() {
	[[ ${NVB_ACCEL-} != tcg && -w /dev/kvm ]] &&
		grep -qsx '[1Y]' /sys/module/kvm_{amd,intel}/parameters/nested
}

# The make of the test host's CPU. The emulator offers only AMD's virtualization.
kvm_vendor() {
	if can_nest && [[ -d /sys/module/kvm_intel ]]; then
		echo intel
	else
		echo amd
	fi
}
