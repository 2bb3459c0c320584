# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154
# Lists of GPUs, groups and rescans, on a PCI bus that is made of plain files.

DEVICES=/sys/bus/pci/devices
UUID=GPU-0a1b2c3d-0000-4000-8000-00000000000

link_directory() {
	mkdir -p "$2" && ln -sr "$2" "$1"
}

# device ADDRESS VENDOR:DEVICE CLASS [DRIVER [IOMMU_GROUP]]
device() {
	local path=$DEVICES/$1

	mkdir "$path"
	echo "0x${2%:*}" >"$path/vendor"
	echo "0x${2#*:}" >"$path/device"
	echo "0x${3}00" >"$path/class"
	printf %b "\\x${2:2:2}\\x${2:0:2}" >"$path/config"
	truncate -s 64 "$path/config"
	[[ ! ${4-} ]] || link_directory "$path/driver" "/sys/bus/pci/drivers/$4"
	[[ ! ${5-} ]] || link_directory "$path/iommu_group" "/sys/kernel/iommu_groups/$5"
}

# card BUS DEVICE MODEL [IOMMU_GROUP]: a GPU of NVIDIA's driver. BUS is one digit.
card() {
	local path=/proc/driver/nvidia/gpus/0000:0$1:00.0

	device "0000:0$1:00.0" "10de:$2" 0302 nvidia "${4-}"
	mkdir -p "$path"
	printf 'Model: \t\t %s\nGPU UUID: \t %s\nDevice Minor: \t %d\nGPU Excluded:\t No\n' \
		"$3" "$UUID$1" "0x$1" >"$path/information"
}

pull_card() {
	rm -r "$DEVICES/0000:0$1:00.0" "/proc/driver/nvidia/gpus/0000:0$1:00.0"
}

# No NVML knows these GPUs, so a listing adds a note.
lists() {
	exits 0 nvbroker "$@" --json
}

test_gpu_list_describes_each_gpu_whatever_its_driver() {
	card a 2204 "NVIDIA GeForce RTX 3090" 7
	device 0000:0a:00.1 10de:1aef 0403 snd_hda_intel 8
	device 0000:00:01.0 8086:1901 0604 pcieport 7
	device 0000:0b:00.0 8086:1533 0200 "" 7
	device 10000:01:00.0 10de:ffff 0300 vfio-pci
	device 0000:03:00.0 1002:73bf 0300 amdgpu
	device 0000:04:00.0 10de:1af1 0680 nvidia-nvswitch
	lists gpu list
	contains "$err" "memory is not known"
	equal "$(json '.[0] | del(.functions[].class)')" "$(jq -c . <<-END
		{"name": "NVIDIA GeForce RTX 3090", "pci_address": "0000:0a:00.0",
		"pci_id": "10de:2204", "uuid": "${UUID}a", "minor": 10, "iommu_group": 7,
		"functions": [{"pci_address": "0000:0a:00.1", "driver": "snd_hda_intel"},
			{"pci_address": "0000:0b:00.0", "driver": null}],
		"driver": "nvidia", "group": "geforce-rtx-3090", "memory": null, "promised": 0,
		"free": null, "vms": []}
	END
	)"
	equal "$(json '.[1:] | map([.pci_address, .driver, .uuid, .minor, .iommu_group])')" \
		'[["10000:01:00.0","vfio-pci",null,null,null]]'
	exits 0 nvbroker gpu list 0
	equal "$(tail -n 1 <<<"$out" | tr -s ' ')" "0000:0a:00.0 NVIDIA GeForce RTX 3090 \
geforce-rtx-3090 - 0 - nvidia 7 0000:0a:00.1,0000:0b:00.0 ${UUID}a"
	holds test ! -e "$CONFIG"
}

test_a_gpu_can_be_typed_in_many_ways() {
	local name uuid=${UUID}b

	device 0000:01:00.0 10de:2204 0300 vfio-pci
	card a 2204 "NVIDIA A"
	card b 2204 "NVIDIA A"
	for name in 1 0b:00.0 0B:00.0 0000:0b:00.0 00000000:0B:00.0 "$uuid" "${uuid^^}" \
		"${uuid,,}" "${uuid#GPU-}" " 0b:00.0 "; do
		lists gpu list "$name"
		equal "$(json 'map(.pci_address)')" '["0000:0b:00.0"]'
	done
	refused 3 "there is no GPU 2" nvbroker gpu list 2
	refused 3 "did you mean '0000:0b:00.0'?" nvbroker gpu list 0000:0b:00.1
	for name in first 0b:00 0b:00.0x "${uuid%b}" ""; do
		refused 2 "is not a GPU's index" nvbroker gpu list "$name"
	done
}

test_identical_gpus_form_a_group_by_themselves() {
	card 1 20b2 "NVIDIA A100-SXM4-80GB"
	card 2 2503 "NVIDIA GeForce RTX 3060"
	card 3 2544 "NVIDIA GeForce RTX 3060"
	card 4 20b2 "NVIDIA A100-SXM4-80GB"
	lists group list
	equal "$(json '.[] | "\(.name) \(.policy) \(.gpus | join(" "))"')" \
		"a100-sxm4-80gb spread 0000:01:00.0 0000:04:00.0
geforce-rtx-3060-2503 spread 0000:02:00.0
geforce-rtx-3060-2544 spread 0000:03:00.0"
	ok nvbroker vm define a --cid 3
	refused 2 "give --group; this host has a100-sxm4-80gb, geforce" nvbroker vgpu create a
}

test_a_groups_vgpus_follow_its_new_name() {
	card 1 20b2 "NVIDIA A100"
	card 2 20b2 "NVIDIA A100"
	ok nvbroker vm define a --cid 3
	ok nvbroker vgpu create a --vram 8G
	ok nvbroker group set A100 --name Big --policy PACK --memory "79 GiB"
	ok nvbroker group list --json
	equal "$(json '.[] | [.name, .policy, .memory, .free, .largest_free]')" \
		"[\"Big\",\"pack\",$((158 * GIB)),$((158 * GIB)),$((79 * GIB))]"
	ok nvbroker vgpu list --json
	equal "$(json '.[].group')" Big
	ok nvbroker vgpu create a --group big --vram 8G
	notes "it needs 3 of group Big's GPUs, and there are 2" nvbroker vgpu create a --vram 8G

	ok nvbroker group set 10DE:20B2 --name default --policy spread --memory default
	equal "$(<"$CONFIG/groups.conf")" "version = 1"
}

test_a_name_that_is_taken_or_written_in_a_file_is_kept() {
	card 1 20b2 "NVIDIA A100"
	card 2 1eb8 "Tesla T4"
	refused 4 "already named 'tesla-t4'" nvbroker group set a100 --name Tesla-T4
	refused 2 "is not a name" nvbroker group set a100 --name "a b"
	refused 2 "nothing to set" nvbroker group set a100
	ok nvbroker vm define a --cid 3
	printf '[vgpu 0]\ngroup = a100\n' >>"$CONFIG/vms/a.conf"
	refused 1 "a.conf:4: this uses the name 'a100'" nvbroker group set a100 --name big
	holds test ! -e "$CONFIG/groups.conf"
	sed -i s/a100/a10O/ "$CONFIG/vms/a.conf"
	refused 1 "a.conf:4: there is no group 'a10O'; did you mean 'a100'?" nvbroker vgpu list a
}

test_the_groups_file_is_read_as_strictly_and_as_kindly() {
	local file=$CONFIG/groups.conf

	card 1 20b2 "NVIDIA A100"
	mkdir "$CONFIG"
	printf '\xef\xbb\xbfVersion=1\r\n[Group 10DE:20B2] # x\r\nNAME = big\r\nmemory = 1g' >"$file"
	ok nvbroker gpu list --json
	equal "$(json '.[] | [.group, .memory]')" "[\"big\",$GIB]"
	printf '\n[group 10de:1eb8]\nname = BIG\n' >>"$file"
	refused 1 "$file:6: another group is named 'BIG'" nvbroker group list
	printf 'version = 1\n[group a100]\n' >"$file"
	refused 1 "$file:2: [group a100] is not a heading like" nvbroker group list
	printf 'version = 1\npolicy = pack\n' >"$file"
	refused 1 "$file:2: 'policy' needs a [heading]" nvbroker group set a100 --policy pack
}

changes() {
	lists gpu rescan
	json '.[] | "\(.change) \(.pci_address[5:]) \(.group) \(.stopped_vms | join(","))"'
}

test_a_rescan_says_what_came_and_went_and_whom_it_affects() {
	card 1 20b2 "NVIDIA A100"
	card 2 1eb8 "Tesla T4"
	ok nvbroker vm define shared --cid 3
	ok nvbroker vm define named --cid 4 --gpu "${UUID,,}2"
	ok nvbroker vm define every --cid 5
	ok nvbroker vgpu create shared --group a100
	exits 0 nvbroker gpu rescan
	equal "$out" "No GPU came or went."

	pull_card 2
	card 3 20b2 "NVIDIA A100"
	equal "$(changes)" $'went 02:00.0 tesla-t4 every,named\ncame 03:00.0 a100 every,shared'
	equal "$(changes)" ""

	sed -i "s/${UUID}1/${UUID}9/" /proc/driver/nvidia/gpus/0000:01:00.0/information
	equal "$(changes)" $'went 01:00.0 a100 every,shared\ncame 01:00.0 a100 every,shared'
	printf '\xff\xff' 1<>"$DEVICES/0000:03:00.0/config"
	equal "$(changes)" "went 03:00.0 a100 every,shared"
}

test_a_gpu_whose_driver_is_away_has_not_gone() {
	card 1 20b2 "NVIDIA Odd Name"
	equal "$(changes)" "came 01:00.0 odd-name "
	echo "memory = 80G" >>"$CONFIG/gpus.conf"
	rm -r /proc/driver/nvidia "$DEVICES/0000:01:00.0/driver"
	equal "$(changes)" ""
	ok nvbroker gpu list --json
	equal "$(json '.[] | [.group, .uuid, .driver, .memory, .free]')" \
		"[\"odd-name\",\"${UUID}1\",null,$((80 * GIB)),0]"
}
