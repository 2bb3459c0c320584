# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# vm start and vm stop, and the placing of vGPUs on the simulated driver's two GPUs.

# Sets $first and $second to the GPUs' addresses, and has each promise 200M.
two_gpus() {
	local gpus=(/proc/driver/nvidia/gpus/*)

	needs_simulator
	first=${gpus[0]##*/} second=${gpus[1]##*/}
	ok nvbroker group set simulated-gpu --name sim --memory 200M "$@"
}

# store VM CID [SIZE]...: with a vGPU of each size.
store() {
	local file=$CONFIG/vms/$1.conf id=0 size

	[[ -d $CONFIG/vms ]] || mkdir -p "$CONFIG/vms"
	printf 'version = 1\ncid = %s\nram = %s\n' "$2" "$PWD/$1.ram" >"$file"
	for size in "${@:3}"; do
		printf '[vgpu %d]\ngroup = sim\nvram = %s\n' $((id++)) "$size" >>"$file"
	done
}

# starts_on VM ADDRESS...
starts_on() {
	ok nvbroker vm start "$1"
	equal "$(cut -d' ' -f2 "$VMS/$1/gpus" | xargs)" "${*:2}"
}

test_gpu_list_agrees_with_nvidia_smi() {
	needs_simulator
	ok nvbroker gpu list --json
	equal "$(json '.[] | "\(.name), 0000\(.pci_address), \(.uuid), \(.memory / 1048576)"')" \
		"$(nvidia-smi --format=csv,noheader,nounits \
			--query-gpu=name,pci.bus_id,uuid,memory.total,memory.reserved |
			awk -F ', ' -v OFS=', ' '{ print $1, tolower($2), $3, $4 - $5 }')"
	equal "$(json 'map([.group, .driver]) | unique')" '[["simulated-gpu","nvsim"]]'
}

test_start_does_what_add_would_and_stop_undoes_it() {
	local added options=(--cid 3 --ram ram --uid 4242 --window 64M --max-files 7 --caps utility)

	ok nvbroker vm add a "${options[@]}"
	added=$(nvbroker vm show a --json | jq -c 'del(.id)')
	refused 3 "not stored" nvbroker vm stop a
	ok nvbroker vm rm a
	ok nvbroker vm define a "${options[@]}"
	no_vms
	ok nvbroker vm start a
	ok nvbroker vm start a
	ok nvbroker vm list --json
	equal "$(json '.[] | del(.id, .stored)')" "$added"
	refused 7 "with windows of 64M" nvbroker vm start a --window 128M
	notes "from its next start" nvbroker vm define a --cid 4
	refused 7 "with another address" nvbroker vm start a
	ok nvbroker vm stop a
	ok nvbroker vm stop a
	no_vms
	ok nvbroker vm start a --window 128M
	shows a/window_size $((128 * MIB))
	shows a/cid 4
}

test_a_running_vm_must_have_the_gpus_that_are_stored() {
	two_gpus
	ok nvbroker vm define a --cid 3 --gpu 0
	starts_on a "$first"
	notes "from its next start" nvbroker vm define a --cid 3 --gpu "$first"
	starts_on a "$first"
	notes "from its next start" nvbroker vm define a --cid 3 --gpu 1
	refused 7 "other GPUs than are stored" nvbroker vm start a
	notes "from its next start" nvbroker vm define a --cid 3
	refused 7 "other GPUs than are stored" nvbroker vm start a
}

test_start_all_tries_passthrough_before_a_vm_that_takes_every_gpu() {
	two_gpus
	ok nvbroker vm define all --cid 3
	ok nvbroker vm define named --cid 3 --gpu 0
	ok nvbroker vm define passed --cid 4
	notes "it needs an IOMMU" nvbroker vgpu create passed --passthrough
	exits 1 nvbroker vm start --all
	equal "$(cut -d : -f 2 <<<"$err" | xargs)" "passed all"
	contains "$err" "passed: no IOMMU"
	equal "$(ls "$VMS")" named
}

test_spread_takes_the_emptiest_gpu() {
	two_gpus
	store a 3 100M
	store b 4 20M
	store c 5 20M
	starts_on a "$first"
	starts_on b "$second"
	starts_on c "$second"
	shows a/vram $((100 * MIB))
	ok nvbroker gpu list --json
	equal "$(json 'map([.promised / 1048576, .free / 1048576, .vms])')" \
		'[[100,100,["a"]],[40,160,["b","c"]]]'
	ok nvbroker vgpu list c --json
	equal "$(json '.[] | [.state, .pci_address]')" "[\"placed\",\"$second\"]"
}

test_pack_takes_the_fullest_gpu_that_has_room() {
	two_gpus --policy pack
	store a 3 100M
	store b 4 150M
	store c 5 50M
	store d 6 50M
	starts_on a "$first"
	starts_on b "$second"
	starts_on c "$second"
	starts_on d "$first"
}

test_a_start_with_no_room_fails_whole_until_a_stop_gives_it_back() {
	two_gpus
	store a 3 150M
	store b 4 100M 100M
	starts_on a "$first"
	refused 6 "b: no room: it needs 2 GPUs of group sim with 100M free; \
$first has 50M of 200M free (used by a), $second has 200M of 200M free" nvbroker vm start b
	equal "$(ls "$VMS") $(ls)" "a a.ram"
	ok nvbroker vm stop a
	starts_on b "$first" "$second"
	store c 5 1M 1M 1M
	refused 6 "it needs 3 GPUs" nvbroker vm start c
}

test_a_vgpu_with_no_size_takes_a_whole_gpu() {
	two_gpus
	store a 3 1M
	store b 4
	store c 5 1M
	ok nvbroker vgpu create b
	ok nvbroker group set sim --memory default
	starts_on a "$first"
	starts_on b "$second"
	ok nvbroker gpu list "$second" --json
	shows b/vram "$(json '.[0].memory')"
	starts_on c "$first"
}

test_vms_that_choose_their_own_gpus_are_counted_and_checked() {
	two_gpus
	ok nvbroker vm add added --cid 3 --gpu 0 --vram 150M
	ok nvbroker vm define fixed --cid 4 --gpu 0 --vram 100M --ram ram
	refused 6 "$first has 50M of 200M free (used by added)" nvbroker vm start fixed
	equal "$(ls "$VMS") $(ls)" "added "
	ok nvbroker vm add greedy --cid 5 --gpu 1
	store a 6 100M
	notes "it shares $second with greedy" nvbroker vm start a
	ok nvbroker vm rm added
	starts_on fixed "$first"
}

test_starts_at_once_never_take_the_same_room() {
	local cid

	two_gpus
	for cid in 3 4 5 6; do
		store "vm$cid" "$cid" 150M
	done
	# One host has one lock, however many directories it has.
	for cid in 3 4 5 6; do
		cp -r "$CONFIG" "config$cid"
	done
	for cid in 3 4 5 6; do
		# Each waits between choosing its GPU and taking it.
		(strace -o /dev/null -P "$VMS/vm$cid/" -e inject=mkdir:delay_enter=1s \
			nvbroker vm start "vm$cid" --config-dir "config$cid"; echo $? >>statuses) &
	done
	wait
	equal "$(sort statuses | xargs)" "0 0 6 6"
	equal "$(cut -d' ' -f2 "$VMS"/*/gpus | sort | xargs)" "$first $second"
}

test_a_vgpu_in_use_stays() {
	two_gpus
	store a 3 50M
	cp "$CONFIG/vms/a.conf" before
	starts_on a "$first"
	refused 7 "cannot destroy a vGPU that is in use" nvbroker vgpu destroy a 0
	refused 7 "cannot add a vGPU" nvbroker vgpu create a --vram 50M
	refused 7 "cannot undefine it" nvbroker vm undefine a
	holds cmp "$CONFIG/vms/a.conf" before
	ok nvbroker vm stop a
	ok nvbroker vgpu destroy a 0
	starts_on a
}

test_a_start_that_is_refused_interrupted_or_killed_takes_no_room() {
	two_gpus
	store a 3 200M 200M
	ok nvbroker vm add rival --cid 3 --gpu none
	refused 1 "a: " nvbroker vm start a
	ok nvbroker vm rm rival
	exits 130 interrupted INT write "$VMS/a/enable" nvbroker vm start a
	no_vms
	equal "$(ls -A)" ""
	exits 137 interrupted KILL write "$VMS/a/gpu" nvbroker vm start a
	shows a/enable 0
	starts_on a "$first" "$second"
}

test_start_all_restores_every_vm_that_it_can_on_a_bare_host() {
	two_gpus
	# In the order of their names, the two small ones would leave no room for the large.
	store a 3 50M
	store b 4 50M
	store c 5 200M
	store d 6 150M 150M
	echo nonsense >"$CONFIG/vms/broken.conf"
	ok nvbroker vm define manual --cid 7 --autostart no
	unload nvbroker
	mounted --bind -o ro "$CONFIG" "$CONFIG"
	exits 1 nvbroker vm start --all
	contains "$err" "broken.conf:1: "
	contains "$err" "d: no room"
	equal "$(cd "$VMS" && echo *)" "a b c"
	ok nvbroker vm add added --cid 8
	ok nvbroker vm stop --all
	equal "$(ls "$VMS")" added
}

test_a_rescan_names_the_vm_that_has_lost_its_gpu() {
	two_gpus
	store a 3 50M
	store b 4 50M
	store c 5 50M
	starts_on a "$first"
	starts_on b "$second"
	mounted -t tmpfs none "/proc/driver/nvidia/gpus/$second"
	for _ in once again; do
		ok nvbroker gpu rescan --json
		equal "$(json 'map([.change, .pci_address, .running_vms])')" \
			"[[\"went\",\"$second\",[\"b\"]]]"
	done
	ok nvbroker vgpu list --json
	equal "$(json 'map(.state)')" '["placed","lost","stopped"]'
	starts_on c "$first"
}

test_without_nvml_a_start_says_how_to_give_the_size() {
	two_gpus --memory default
	store a 3 50M
	refused 6 "is not installed; mend that, or run 'nvbroker group set sim --memory SIZE'" \
		env -u LD_LIBRARY_PATH nvbroker vm start a
	ok nvbroker gpu rescan
	ok env -u LD_LIBRARY_PATH nvbroker vm start a
}
