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
