# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2086
# What every command owes its user: help, a manual, JSON, and a guess at what was meant.

command_names() {
	nvbroker help --json | jq -r '.commands[].name'
}

test_every_command_has_help_with_an_example() {
	local name names overview

	mapfile -t names < <(command_names)
	contains "${names[*]}" "vm add vm args"
	overview=$(nvbroker --help)
	for name in "${names[@]}"; do
		contains "$overview" "  $name  "
		ok nvbroker $name --help
		contains "$out" "Usage: nvbroker $name"
		contains "${out#*Example:}" " $name"
		equal "$(nvbroker help $name)" "$out"
	done
}

test_the_manual_has_every_command_option_and_status() {
	local index manual word words

	index=$(<"$SELFTESTS/../Documentation/command.md")
	manual=$(cat "$SELFTESTS"/../Documentation/*.md)
	mapfile -t words < <(command_names)
	for word in "${words[@]}"; do
		[[ $index == *"\`$word"* ]] || die "command.md lacks $word"
	done
	ok nvbroker help --json
	for word in $(json '.statuses[].status'); do
		[[ $index == *$'\n'"| $word | "* ]] || die "command.md lacks status $word"
	done
	mapfile -t words < <(json '[.commands[].options[].name] | unique[]')
	holds test "${#words[@]}" -gt 30
	for word in "${words[@]}"; do
		[[ $manual == *"--$word"* ]] || die "the manual lacks --$word"
	done
}

test_every_listing_has_json() {
	local name

	ok nvbroker help --json
	equal "$(json '[.commands[] | select(.name | test(" (list|show|rescan)$")) |
		select(any(.options[]; .name == "json") | not).name]')" "[]"
	for name in "vm list" "vgpu list" "gpu list" "gpu rescan" "group list"; do
		ok nvbroker $name --json
		equal "$(json .)" "[]"
	done
}

test_a_mistyped_command_gets_a_suggestion() {
	refused 2 "did you mean 'vm start'?" nvbroker vm strat a
	refused 2 "did you mean 'vgpu create'?" nvbroker vgup create a
	refused 2 "did you mean 'gpu list'?" nvbroker gpus
	refused 2 "did you mean 'vm define'?" nvbroker define a
	refused 2 "did you mean 'vm list'?" nvbroker VM LIST
	refused 2 "did you mean 'vgpu destroy'?" nvbroker vgpu rm a
	refused 2 "did you mean 'audit'?" nvbroker audti
	refused 2 "see 'nvbroker --help'" nvbroker vm qqqq
	refused 2 "see 'nvbroker --help'" nvbroker "$(printf 'x%.0s' {1..200})"
}

test_a_mistyped_option_or_choice_gets_a_suggestion() {
	refused 2 "did you mean '--vram'?" nvbroker vgpu create a --vrma=8G
	refused 2 "did you mean '--cid'?" nvbroker vm define a -cid 3
	refused 2 "did you mean '--max-pinned'?" nvbroker vm define a --pinned 1G
	refused 2 "did you mean '--json'?" nvbroker vm list --js
	refused 2 "did you mean 'spread'?" nvbroker group set a --policy spred
	refused 2 "see 'nvbroker vm list --help'" nvbroker vm list --qqqq
}

test_a_mistyped_vm_or_group_gets_a_suggestion() {
	local name

	ok nvbroker vm define web1 --cid 3
	for name in "vm show" "vm start" "vm stop" "vm rm" "vm undefine" "vgpu create" "vgpu list"; do
		refused 3 "did you mean 'web1'?" nvbroker $name wbe1
	done
	refused 3 "see 'nvbroker vm list'" nvbroker vm start database
	exits 0 nvbroker group set 10de:20b2 --name ampere
	refused 3 "did you mean 'ampere'?" nvbroker vgpu create web1 --group ampree
	refused 3 "did you mean 'ampere'?" nvbroker group set amper --policy pack
}

test_the_config_directory_can_be_named_in_three_ways() {
	ok nvbroker vm define a --cid 3
	ok nvbroker vm define b --cid 3 --config-dir one/deep
	ok nvbroker --config-dir two vm define c --cid 3
	ok nvbroker --config-dir=two vm define d --cid 3
	equal "$(echo "$CONFIG"/vms/* one/deep/vms/* two/vms/*)" \
		"$CONFIG/vms/a.conf one/deep/vms/b.conf two/vms/c.conf two/vms/d.conf"
	refused 2 "no value for '--config-dir'" nvbroker --config-dir
	refused 2 "is not a path" nvbroker vm list --config-dir ""
}

test_the_config_directory_is_absolute_in_what_others_will_read() {
	export NVBROKER_CONFIG_DIR=here
	ok nvbroker vm define a --cid 3
	ok nvbroker vm args a --for libvirt --memory 1G
	contains "$out" "config-dir=\"$PWD/here\""
}

test_the_version_is_that_of_the_packages() {
	local word

	for word in --version -V version; do
		ok nvbroker "$word"
		equal "$out" "nvbroker $(sed -n 's/^PACKAGE_VERSION=//p' "$SELFTESTS/../dkms.conf")"
	done
}

# stores VM BYTES ARGUMENT...
stores() {
	ok nvbroker vm define "${@:3}"
	ok nvbroker vm show "$1" --json
	equal "$(json .vram)" "$2"
}

test_a_size_with_a_blank_needs_no_quotes() {
	stores a $((8 * GIB)) a --vram 8 GB --cid 3
	stores a $((1536 * MIB)) a --cid 3 --vram=1.5 gib
	stores a $((64 * MIB)) --cid 3 --vram 64 M a
	stores g "$GIB" --cid 3 --vram "$GIB" g
	refused 2 "unexpected argument 'GB'" nvbroker vm define a --cid 3 --vram 8G GB
	refused 2 "unexpected argument 'GB'" nvbroker vm define a --cid 3 GB
}

test_a_size_that_is_likely_a_slip_is_explained() {
	notes "--vram: note: 8192 is in bytes" nvbroker vm define a --cid 3 --vram 8192
	stores a 8192 a --cid 3 --vram 8K
	stores a 0 a --cid 3 --vram 0
	refused 2 "use a smaller unit" nvbroker vm define a --cid 3 --vram 1.1G
}
