# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# TAP for the suites that run on the machine itself.

count=0 failures=0

# check NAME COMMAND...: COMMAND's output is shown if it fails.
check() {
	local name=$1 output

	shift
	((++count))
	if output=$("$@" 2>&1); then
		echo "ok $count $name"
	else
		((++failures))
		tail -n 20 <<<"$output" | sed 's/^/#   /'
		echo "not ok $count $name"
	fi
}

# is ACTUAL EXPECTED
is() {
	[[ $1 == "$2" ]] && return
	printf 'got: %s\nexpected: %s\n' "$1" "$2"
	return 1
}

finish() {
	echo "1..$count"
	exit $((failures > 0))
}
