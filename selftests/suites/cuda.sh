#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Usage: cuda.sh [single|processes]...
#
# NVIDIA's libcuda gets in a guest what it gets natively, with no call refused.

# shellcheck source=selftests/suites/lib.sh
. "$(dirname "$0")/lib.sh"

nothing_was_refused() {
	same 0 "$(vm one refusals)" || ! vm one refused_calls
}

part_single() {
	need_guest one || return
	alike one cuda_test
	check "no call of cuda_test was refused" nothing_was_refused
}

part_processes() {
	need_guest one || return
	alike one cuda_process_test
	check "no call of cuda_process_test was refused" nothing_was_refused
}

run_parts 'single processes' "$@"
