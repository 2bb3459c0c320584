# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# TAP for the shell suites: single checks, and the results of a kselftest
# program passed on as the suite's own.

set -u -o pipefail

SELFTESTS=$(dirname "$(dirname "$(realpath "${BASH_SOURCE[0]}")")")
PATH=$SELFTESTS/build:$PATH:/usr/sbin:/sbin
WORK=$(mktemp -d) || exit 1
trap 'rm -rf "$WORK"' EXIT

count=0 failed=0 skipped=0
echo 'TAP version 13'

pass() {
	echo "ok $((count += 1)) $1"
}

# fail NAME [FILE]: FILE says why.
fail() {
	(($# < 2)) || sed 's/^/# /' "$2"
	echo "not ok $((count += 1)) $1"
	failed=$((failed + 1))
	return 1
}

# skip NAME WHY
skip() {
	pass "$1 # SKIP $2"
	skipped=$((skipped + 1))
}

# check NAME COMMAND...: COMMAND's output is shown only if it fails.
check() {
	if "${@:2}" >"$WORK/check" 2>&1; then
		pass "$1"
	else
		fail "$1" "$WORK/check"
	fi
}

# A suite's last command: prints the plan, and returns the suite's status.
finish() {
	echo "1..$count"
	((!failed)) || return 1
	((skipped < count)) || return 4
}

# relay LABEL ALLOWED COMMAND...: runs a kselftest program, and leaves its output
# in $WORK/output. A skip whose reason does not match ALLOWED is a failure, so
# that a test cannot drop out unnoticed.
relay() {
	local label=$1 allowed=$2 status plan='' seen=0 before=$failed start=$SECONDS line name

	: >"$WORK/why"
	# Each result is passed on as it comes, so that a hang shows where it is.
	while IFS= read -r line; do
		if [[ $line =~ ^(not )?ok\ [0-9]+\ ([^ ]+)(\ \#\ SKIP\ (.*))?$ ]]; then
			name="$label ${BASH_REMATCH[2]}" line=${BASH_REMATCH[4]} seen=$((seen + 1))
			if [[ ${BASH_REMATCH[1]} ]]; then
				fail "$name" "$WORK/why"
			elif [[ -z ${BASH_REMATCH[3]} ]]; then
				pass "$name"
			elif [[ $line =~ ^($allowed)$ ]]; then
				skip "$name" "$line"
			else
				fail "$name" "$WORK/why"
			fi
			: >"$WORK/why"
		elif [[ $line == 1..* ]]; then
			plan=${line#1..}
		elif [[ $line != '# = '* ]]; then
			echo "${line#\# }" >>"$WORK/why"
		fi
	done < <("${@:3}" 2>&1 </dev/null | tee "$WORK/output"; echo $? >"$WORK/status")
	status=$(<"$WORK/status")

	if ((!seen)) || [[ $plan != "$seen" ]] || ((status && failed == before)); then
		fail "$label ran to its end (status $status, $seen of ${plan:-?} tests)" "$WORK/why"
	fi
	echo "# $label took $((SECONDS - start)) s"
}

# same WANTED GOT
same() {
	[[ $1 == "$2" ]] || ! echo "wanted '$1', got '$2'"
}

# fails_saying PATTERN COMMAND...
fails_saying() {
	local output

	if output=$("${@:2}" 2>&1); then
		! echo "it did not fail: $output"
	else
		[[ $output =~ $1 ]] || ! echo "wanted '$1' in: $output"
	fi
}

# Runs a command until it succeeds, for up to 30 s.
eventually() {
	local deadline=$((SECONDS + 30))

	while ((SECONDS < deadline)); do
		"$@" >/dev/null 2>&1 && return
		sleep 0.2
	done
	"$@"
}
