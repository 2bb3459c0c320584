# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# How vm add readies a host that lacks a module, configfs, device nodes or a profile.

unload_driver() {
	disturbs_driver
	if [[ $NVB_DRIVER == sim ]]; then
		unload nvsim
	else
		unload nvidia_uvm
		unload nvidia
	fi
	rm -f /dev/nvidia*
}

# is_node PATH MAJOR:MINOR [MODE OWNER]
is_node() {
	equal "$(stat -c '%F %Hr:%Lr %a %u:%g' "$1")" \
		"character special file $2 ${3-666} ${4-0:0}"
}

uvm_major() {
	sed -n 's/^ *\([0-9]*\) nvidia-uvm$/\1/p' /proc/devices
}

test_add_readies_a_bare_host() {
	local minor

	unload nvbroker
	unload_driver
	holds umount /sys/kernel/config
	umask 077
	ok nvbroker vm add a --cid 3
	shows a/enable 1
	is_node /dev/nvidiactl 195:255
	is_node /dev/nvidia-uvm "$(uvm_major):0"
	for minor in $(driver_gpus | cut -d' ' -f1); do
		is_node "/dev/nvidia$minor" "195:$minor"
	done
}

test_the_broker_loads_before_the_driver() {
	unload nvbroker
	unload_driver
	ok modprobe nvbroker
	define a cid 3
	rejects a/enable 1
	contains "$why" /dev/nvidiactl
	ok nvbroker vm add b --cid 4
	put a/enable 1
}

test_without_the_module_there_are_no_vms() {
	unload nvbroker
	ok nvbroker vm list --json
	equal "$(jq -c . <<<"$out")" "[]"
	refused 3 "the module is not loaded" nvbroker vm show a
	refused 1 "as root" "${AS_NOBODY[@]}" nvbroker vm add a --cid 3
	holds test ! -d /sys/module/nvbroker
}

test_without_configfs_vms_are_not_said_to_be_absent() {
	ok nvbroker vm add a --cid 3
	holds umount /sys/kernel/config
	refused 1 "mount -t configfs" nvbroker vm list
	refused 1 "mount -t configfs" nvbroker vm rm a
	refused 4 "exists" nvbroker vm add a --cid 3
}

test_a_module_that_is_not_installed_is_named() {
	unload_driver
	mounted -t tmpfs none /lib/modules
	refused 1 "nvidia-uvm: it is not installed" nvbroker vm add a --cid 3 --ram ram
	no_vms
	unload nvbroker
	refused 1 "insmod host/nvbroker.ko" nvbroker vm add a --cid 3 --ram ram
	holds test ! -e ram
}

test_a_driver_that_does_not_load_is_reported() {
	needs_simulator
	unload_driver
	echo "install nvidia-uvm false" >/etc/modprobe.d/cli.conf
	refused 1 "install command failed" nvbroker vm add a --cid 3
	echo "install nvidia-uvm true" >/etc/modprobe.d/cli.conf
	refused 1 "not in /proc/devices" nvbroker vm add a --cid 3
	no_vms
}

test_a_loaded_driver_needs_no_module_files() {
	mounted -t tmpfs none /lib/modules
	ok nvbroker vm add a --cid 3
}

test_the_module_names_a_missing_node() {
	local node

	needs_simulator
	disturbs_driver
	define a cid 3
	for node in /dev/nvidia{ctl,1}; do
		mv "$node" /dev/nvidia-aside
		rejects a/enable 1
		contains "$why" "$node"
		holds eventually has_text "$SIM/files" 0
		mv /dev/nvidia-aside "$node"
	done
}

test_a_stale_node_is_replaced_and_a_good_one_kept() {
	disturbs_driver
	chmod 600 /dev/nvidiactl
	rm /dev/nvidia-uvm
	mknod /dev/nvidia-uvm c 1 3
	define "no-uvm-$$" cid 4 enable 1
	contains "$(dmesg | tail)" "no-uvm-$$: CUDA will not work"
	ok nvbroker vm add a --cid 3
	is_node /dev/nvidia-uvm "$(uvm_major):0"
	is_node /dev/nvidiactl 195:255 600

	rm /dev/nvidiactl
	echo data >/dev/nvidiactl
	refused 1 "/dev/nvidiactl is not a device node" nvbroker vm add b --cid 5
	holds has_text /dev/nvidiactl data
}

test_nodes_follow_the_drivers_minors_and_parameters() {
	disturbs_driver
	mkdir -p proc/gpus/0000:99:00.0
	printf 'DeviceFileUID: 7\nDeviceFileGID: 44\nDeviceFileMode: 432\n' >proc/params
	printf 'Model: \t\t x\nDevice Minor: \t 17\n' >proc/gpus/0000:99:00.0/information
	mounted --bind proc /proc/driver/nvidia
	# A name that is taken stops the command once the nodes are made.
	define a
	refused 4 exists nvbroker vm add a --cid 3
	is_node /dev/nvidia17 195:17 660 7:44
	: >proc/gpus/0000:99:00.0/information
	refused 1 "0000:99:00.0/information gives no device minor" nvbroker vm add a --cid 3
}

test_a_gpus_minor_need_not_be_its_index() {
	needs_simulator
	unload_driver
	ok modprobe nvsim first_minor=5
	ok nvbroker vm add a --cid 3
	equal "$(echo /dev/nvidia[0-9]*)" "/dev/nvidia5 /dev/nvidia6"
	ok nvbroker vm show a --json
	equal "$(jq -c '[.gpus[].minor]' <<<"$out")" "[5,6]"
}

test_a_driver_may_have_no_gpu() {
	needs_simulator
	unload_driver
	ok modprobe nvsim max_gpus=0
	ok nvbroker vm add a --cid 3
	equal "$(echo /dev/nvidia*)" "/dev/nvidia-uvm /dev/nvidiactl"
	ok nvbroker vm show a --json
	equal "$(jq -c .gpus <<<"$out")" "[]"
}

test_a_driver_with_no_profile_is_refused_naming_the_known_ones() {
	local version known profile

	needs_simulator
	disturbs_driver
	mapfile -t known <"$BROKER/profiles"
	holds test "${#known[@]}" -gt 0
	for version in 610.12 "${known[0]}1" "${known[0]%.*}"; do
		echo "$version" >"$SIM/version"
		refused 1 "$version " nvbroker vm add a --cid 3
		for profile in "${known[@]}"; do
			contains "$err" "$profile"
		done
	done
	no_vms
	holds eventually has_text "$SIM/files" 0
}
