# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# check, profile, top and metrics, where plain files can stand in for the driver and the module.

# shellcheck source=selftests/cli/profile.sh
. "$SELFTESTS/cli/profile.sh"

has_driver() {
	mkdir -p /proc/driver/nvidia "$CONFIG/profiles"
	echo 'NVRM version: NVIDIA UNIX Open Kernel Module for x86_64  535.261.03  Release Build' \
		>/proc/driver/nvidia/version
}

stored_versions() {
	json '[.[] | select(.origin == "stored").version] | join(" ")'
}

has_module() {
	mkdir -p "$VMS"
	trap 'rm -r "$BROKER"' EXIT
}

test_a_broken_stored_profile_hides_no_other() {
	has_driver
	echo nonsense >"$CONFIG/profiles/a.profile"
	new_profile "$CONFIG/profiles/b.profile" 610.12
	exits 1 nvbroker profile list --json
	contains "$err" "a.profile:1: "
	equal "$(stored_versions)" 610.12
	equal "$(json '.[] | select(.running).version')" 535.261.03
}

test_a_stored_profile_that_the_module_would_refuse_is_named() {
	local file=$CONFIG/profiles/b.profile make

	has_driver
	has_module
	: >"$BROKER/load_profile"
	binary_profile 1.1 >"$CONFIG/profiles/a.profile"
	for make in "binary_profile ''" "binary_profile 1.2 | head -c -1" "binary_profile 1.2 1 200"; do
		eval "$make" >"$file"
		exits 1 nvbroker profile list --json
		contains "$err" "$file: the broker would not accept"
		equal "$(stored_versions)" 1.1
		refused 1 "$file: the broker would not accept" nvbroker check true
		refused 1 "$file: the broker would not accept" nvbroker profile load
		holds test ! -s "$BROKER/load_profile"
	done
}

test_a_profile_can_have_any_line_ends_but_is_not_utf16() {
	local file=$CONFIG/profiles/a.profile end

	has_driver
	for end in '\n' '\r\n' '\r'; do
		printf "%s$end" '# Mine' 'format 1' 'versions 610.12' 'base 535.profile' >"$file"
		ok nvbroker profile list --json
		equal "$(stored_versions)" 610.12
		printf "%s$end" '' nonsense >>"$file"
		refused 1 "$file:6: unknown keyword" nvbroker profile load
	done
	printf '\xff\xfef\0o\0' >"$file"
	refused 1 "$file:1: the file is in UTF-16" nvbroker profile load
}

test_a_mistyped_version_or_capability_gets_a_suggestion() {
	has_module
	printf '%s\n' '610.43.1 built-in' '610.43.02 loaded' >"$BROKER/profile_origins"
	refused 3 "did you mean '610.43.02'?" nvbroker profile unload 610.43.2
	refused 2 "did you mean 'compute'?" nvbroker check --caps comptue true
}

test_checks_report_names_the_release() {
	has_driver
	ok nvbroker check --json true
	equal "nvbroker $(json .nvbroker_version)" "$(nvbroker --version)"
}

test_a_check_that_cannot_run_leaves_no_report_and_keeps_an_old_one() {
	has_driver
	refused 1 "cannot run nonesuch" nvbroker check --output report nonesuch
	holds test ! -e report
	seq 1000 >report
	refused 1 "cannot run nonesuch" nvbroker check --output report nonesuch
	equal "$(wc -l <report)" 1000
	ok nvbroker check --output report true
	equal "$(wc -l <report)" 1
}

test_a_report_to_a_standard_stream_follows_what_is_there() {
	has_driver
	echo first >log
	holds nvbroker check --output /dev/stdout echo second >>log
	holds nvbroker check --output /dev/stderr sh -c 'echo third >&2' 2>>log
	equal "$(cut -d ' ' -f 1 log | xargs)" "first second The third The"
}

# The module takes a VM's files away at once, and its folder only when all is freed.
test_a_vm_that_goes_while_it_is_read_is_left_out() {
	has_module
	mkdir "$VMS/a"
	mkfifo "$VMS/a/id"
	# shellcheck disable=SC2094
	{ rm "$VMS/a/id" && echo 1; } >"$VMS/a/id" &
	ok nvbroker metrics
	contains "$out" "nvbroker_vms 0"
	echo 1 >"$VMS/a/id"
	refused 1 "a: cannot read $VMS/a/enable" nvbroker metrics
}
