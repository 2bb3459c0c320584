# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# nvbroker profile list, load and unload, and the module's files behind them.

# shellcheck source=selftests/core/words.sh
. "$SELFTESTS/core/words.sh"

# new_profile FILE VERSION...: the running driver's rules, for other versions.
new_profile() {
	printf '%s\n' 'format 1' "versions ${*:2}" "base $(driver_version | cut -d . -f 1).profile" >"$1"
}

# The module outlives a case, so each drops what it has loaded.
unloads_profiles() {
	trap 'sed -n "s/ loaded$//p" "$BROKER/profile_origins" |
		while read -r version; do echo "$version" >"$BROKER/unload_profile"; done' EXIT
}

origin_of() {
	sed -n "s/^$1 //p" "$BROKER/profile_origins"
}

# binary_profile VERSION [FORMAT [HANDLER [OFFSET]]]: one control of 8 bytes, with one field.
binary_profile() {
	words 0x5042564e "${2:-1}" 1 1 1 4 0 0
	printf '%-32s' "$1" | tr ' ' '\0'
	words 1 8 0 0 $((1 | 2 << 8 | ${3:-0} << 16 | 1 << 24)) 0 0 0 0
	words 0 "${4:-0}" 4 1 0 0xffffffff 0 0 0 0 0
	printf 'one\0'
}

test_profile_list_shows_the_modules_versions_and_marks_the_running_one() {
	ok nvbroker profile list --json
	equal "$(jq -r '.[].version' <<<"$out" | sort)" "$(sort "$BROKER/profiles")"
	equal "$(jq -r '.[] | select(.running) | "\(.version) \(.origin)"' <<<"$out")" \
		"$(driver_version) built-in"
	ok "${AS_NOBODY[@]}" nvbroker profile list
	contains "$(tr -s ' ' <<<"$out")" "$(driver_version) built-in yes"
}

test_a_loaded_profile_admits_a_new_driver_and_outlives_its_unloading() {
	needs_simulator
	disturbs_driver
	unloads_profiles
	new_profile plain 610.12 610.13
	{ printf '\xef\xbb\xbf' && sed 's/$/ \r/' plain; } >new
	echo 610.12 >"$SIM/version"
	refused 1 "nvbroker profile generate" nvbroker vm add a --cid 3
	ok nvbroker profile load new
	equal "$out" "Loaded the profile for 610.12, 610.13"
	ok nvbroker vm add a --cid 3
	shows a/driver_version 610.12

	ok nvbroker profile unload 610.12
	equal "$(origin_of 610.12):$(origin_of 610.13)" :loaded
	ok nvbroker profile unload 610.13
	refused 1 "610.12 has no ABI profile" nvbroker vm add b --cid 4
	shows a/enable 1
	refused 3 "no profile has been loaded for '610.12'" nvbroker profile unload 610.12
}

test_a_loaded_profile_comes_before_the_built_in_one_until_it_is_unloaded() {
	local version

	needs_simulator
	unloads_profiles
	version=$(driver_version)
	refused 3 "no profile has been loaded" nvbroker profile unload "$version"
	# Without this control the module cannot learn a GPU's number.
	new_profile crippled "$version"
	echo 'remove control 0x205' >>crippled
	ok nvbroker profile load crippled
	ok nvbroker profile load /dev/stdin < <(cat crippled)
	equal "$(origin_of "$version")" loaded
	refused 1 "does not describe GPU" nvbroker vm add a --cid 3
	ok nvbroker profile unload "$version"
	equal "$(origin_of "$version")" built-in
	ok nvbroker vm add a --cid 3
}

test_a_bad_profile_is_refused_and_changes_nothing() {
	local before

	unloads_profiles
	binary_profile 1.1 >good
	ok nvbroker profile load good
	before=$(<"$BROKER/profile_origins")
	contains "$before" "1.1 loaded"

	refused 1 "none: No such file" nvbroker profile load none
	refused 1 "Is a directory" nvbroker profile load .
	new_profile bad 1.2
	printf '%s\n' 'control 0x1 one size=4 caps=compute' 'hide it at=4 size=4' >>bad
	refused 1 "bad:5: the field ends outside" nvbroker profile load bad
	refused 1 "run this command as root" "${AS_NOBODY[@]}" nvbroker profile load good

	# The command passes a binary profile on unread, so these are the module's checks.
	head -c -1 good >bad
	refused 1 "malformed" nvbroker profile load bad
	binary_profile 1.2 1 0 5 >bad
	refused 1 "malformed" nvbroker profile load bad
	binary_profile $'1.2\n3' >bad
	refused 1 "malformed" nvbroker profile load bad
	binary_profile 1.2 2 >bad
	refused 1 "its format is not the module's" nvbroker profile load bad
	binary_profile 1.1 1 200 >bad
	refused 1 "cannot carry out" nvbroker profile load bad
	truncate -s 769K bad
	refused 1 "larger than the module takes" nvbroker profile load bad
	mkfifo pipe
	for path in pipe . /dev/null none ''; do
		{ echo "$path" >"$BROKER/load_profile"; } 2>/dev/null && die "the module took '$path'"
	done
	equal "$(<"$BROKER/profile_origins")" "$before"
}

test_loaded_profiles_are_limited_and_the_error_stays_whole() {
	needs_simulator
	disturbs_driver
	unloads_profiles
	new_profile many 700.100.{10..41}
	ok nvbroker profile load many
	ok nvbroker profile load many
	new_profile more 700.100.10 700.100.42
	refused 1 "for 32 driver versions" nvbroker profile load more
	equal "$(grep -c loaded "$BROKER/profile_origins")" 32
	echo 610.12 >"$SIM/version"
	refused 1 ", ...); make one with 'nvbroker profile generate', and load it" \
		nvbroker vm add a --cid 3
}

test_stored_profiles_are_loaded_together_or_not_at_all() {
	unloads_profiles
	export NVBROKER_CONFIG_DIR="$PWD/e[t]c"
	ok nvbroker profile load
	equal "$out" ""
	mkdir -p "$NVBROKER_CONFIG_DIR/profiles"
	new_profile "$NVBROKER_CONFIG_DIR/profiles/a.profile" 1.1
	echo 'format 9' >"$NVBROKER_CONFIG_DIR/profiles/b.profile"
	refused 1 "b.profile:1: format 9" nvbroker profile load
	equal "$(origin_of 1.1)" ""
	new_profile "$NVBROKER_CONFIG_DIR/profiles/b.profile" 1.2

	unload nvbroker
	ok nvbroker profile list --json
	equal "$(jq -r '.[] | select(.origin == "stored") | .version' <<<"$out" | xargs)" "1.1 1.2"
	ok nvbroker profile load
	equal "$(origin_of 1.1) $(origin_of 1.2)" "loaded loaded"
}
