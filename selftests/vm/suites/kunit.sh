#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Runs the KUnit suites, and prints what kunit.py made of them as flat TAP.

results=$(mktemp)
trap 'rm "$results"' EXIT
"${0%/*}/../kunit" --json="$results" >&2
status=$?
jq -r '
	def cases(prefix):
		(.test_cases[] | .name |= prefix + .),
		(.sub_groups[] | .name as $name | cases(prefix + $name + "."));
	[cases("")] | (to_entries[] | "\(.key + 1) \(.value.name)" as $test |
		if .value.status == "PASS" then "ok \($test)"
		elif .value.status == "SKIP" then "ok \($test) # SKIP see selftests/vm/kunit --raw_output"
		else "not ok \($test)" end), "1..\(length)"' "$results"
exit "$status"
