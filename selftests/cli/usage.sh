# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Command lines that are wrong in themselves.

test_the_manual_has_every_field() {
	local manual word words

	manual=$(<"$SELFTESTS/../Documentation/command.md")
	ok nvbroker vm add a --cid 3
	mapfile -t words < <(nvbroker vm show a --json | jq -r 'keys[]')
	holds test "${#words[@]}" -gt 30
	for word in "${words[@]}"; do
		[[ $manual == *"\`$word"* ]] || die "the manual lacks $word"
	done
}

test_a_missing_or_unknown_command_is_a_usage_error() {
	exits 2 nvbroker
	contains "$err" "Commands:"
	exits 2 nvbroker vm
	contains "$err" "vm add"
	refused 2 "unknown command 'frob'" nvbroker frob
	refused 2 "unknown command 'vm frob'" nvbroker vm frob
}

test_a_malformed_command_line_changes_nothing() {
	refused 2 "missing 'NAME'" nvbroker vm add --cid 3
	refused 2 "unexpected argument 'b'" nvbroker vm add a b --cid 3
	refused 2 "unexpected argument 'a'" nvbroker vm list a
	refused 2 "unknown option '--frob'" nvbroker vm add a --cid 3 --frob
	refused 2 "unknown option '-x'" nvbroker vm add a --cid 3 -x
	refused 2 "unknown option '--ci'" nvbroker vm add a --ci 3
	refused 2 "unknown option '--cid'" nvbroker vm set a --cid 3
	refused 2 "no value for '--cid'" nvbroker vm add a --cid
	refused 2 "no value for '--ram'" nvbroker vm add a --ram --cid 3
	refused 2 "unexpected value in '--json=1'" nvbroker vm list --json=1
	refused 2 "either --cid N" nvbroker vm add a --ram ram
	refused 2 "either --cid N" nvbroker vm add a --cid 3 --vsock-socket s
	refused 2 "nothing to set" nvbroker vm set a
	refused 2 "--for qemu" nvbroker vm args a
	no_vms
	holds test ! -e ram
}

test_a_bad_name_is_never_used_as_a_path() {
	local name

	for name in "" . .. a/b "a b" _a é "$(printf 'x%.0s' {1..49})"; do
		refused 2 "is not a VM name" nvbroker vm add "$name" --cid 3
	done
	ok nvbroker vm add a --cid 3
	refused 2 "is not a VM name" nvbroker vm rm ../vms/a
	refused 2 "is not a VM name" nvbroker vm show ../vms/a
	refused 2 "is not a VM name" nvbroker vm set ../vms/a --ram ram
	refused 2 "is not a VM name" nvbroker vm rm -- -a
	refused 2 "'a\\x0ab\\x1b' is not" nvbroker vm rm $'a\nb\e'
	shows a/enable 1
}

test_a_bad_value_is_named_with_its_option() {
	local value add=(nvbroker vm add a --cid 3)

	for value in "" 0 -3 3x 0x10 "3 4" 4294967296 18446744073709551619; do
		refused 2 "--cid: '$value' is not a whole number" "${add[@]}" --cid "$value"
	done
	for value in "" G -1G 8X 8Gi 8GBs 1.2.3G 1,5G 1e9; do
		refused 2 "--window: '$value' is not a size" "${add[@]}" --window "$value"
	done
	refused 2 "not a whole number of bytes" "${add[@]}" --window 0.1K
	refused 2 "too large" "${add[@]}" --window 16777217T
	refused 2 "too many digits" "${add[@]}" --window "$(printf '9%.0s' {1..50})"
	refused 2 "--uid: '0'" "${add[@]}" --uid 0
	refused 2 "translate|identity" "${add[@]}" --handles real
	refused 2 "all|listed" "${add[@]}" --opaque none
	refused 2 "not one of: qemu" nvbroker vm args a --for xen
	refused 2 "is not a path" "${add[@]}" --ram ""
	refused 2 "ends in a blank" "${add[@]}" --ram "ram "
	refused 2 "line break" "${add[@]}" --ram $'r\nam'
	refused 2 "longer than 4094" "${add[@]}" --ram "$(printf '/x%.0s' {1..2048})"
	no_vms
}
