# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For the tests that make up binary input.

# words NUMBER...: each as 4 bytes.
words() {
	local word

	for word; do
		printf '%b' "$(printf '\\x%02x' $((word & 255)) $((word >> 8 & 255)) \
			$((word >> 16 & 255)) $((word >> 24)))"
	done
}
