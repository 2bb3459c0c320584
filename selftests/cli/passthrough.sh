# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016,SC2086
# Stored VMs with passthrough, and doctor's checks for them, on the bus of vfio.sh.

# passes VM [OPTION]...
passes() {
	[[ -f $CONFIG/vms/$1.conf ]] || ok nvbroker vm define "$1" --cid 3
	exits 0 nvbroker vgpu create "$1" --passthrough "${@:2}"
}

# given VM ADDRESS...
given() {
	ok nvbroker vm show "$1" --json
	equal "$(json '.passthrough | join(" ")')" "${*:2}"
}

test_passthrough_is_stored_and_mixes_with_nothing() {
	local file=$CONFIG/vms/a.conf

	one_board
	passes a --ltr keep
	equal "$(tail -n 2 "$file")" $'passthrough = yes\nltr = keep'
	refused 2 "leave out --vram" nvbroker vgpu create a --passthrough --vram 8G
	refused 2 "--ltr needs --passthrough" nvbroker vgpu create a --ltr keep
	refused 1 "passed through or none; give --passthrough" nvbroker vgpu create a
	ok nvbroker vm start a
	bound $GPU vfio-pci vfio-pci
	ok nvbroker vm stop a

	printf 'version=1\r\ncid=3\r\n[vgpu 0]\r\ngroup=10de:2204\r\nPassthrough = YES \r\n' >"$file"
	ok nvbroker vgpu list --json
	equal "$(json '.[] | [.passthrough, .vram, .state]')" '[true,null,"stopped"]'
	printf '[vgpu 1]\ngroup = 10de:2204\n' >>"$file"
	refused 1 "a.conf:6: all of a VM's vGPUs are passed through or none" nvbroker vm start a
	printf 'passthrough = yes\nvram = 1G\n' >>"$file"
	refused 1 "a.conf:9: vram does not go with 'passthrough = yes'" nvbroker vm start a
}

test_start_binds_a_free_gpu_and_stop_gives_it_back() {
	one_board
	passes a
	for _ in 1 2; do
		ok nvbroker vm start a
		with_vfio
	done
	given a $GPU $AUDIO
	equal "$(json '.stored.vgpus[].passthrough')" true
	refused 3 "GPUs are passed through" nvbroker vm rm a
	refused 4 "a: this VM runs with passthrough" nvbroker vm add a --cid 3
	notes "from its next start" nvbroker vm define a --cid 3
	ok nvbroker vm list
	equal "$(tail -n 1 <<<"$out" | tr -s ' ')" "a - passthrough 1 0 0 3"
	ok nvbroker vgpu list --json
	equal "$(json '.[] | [.group, .state, .pci_address]')" "[\"geforce-rtx-3090\",\"placed\",\"$GPU\"]"
	lists gpu list
	equal "$(json '.[].vms')" '["a"]'
	refused 7 "run 'nvbroker vm stop a' first" nvbroker vgpu destroy a
	refused 7 "run 'nvbroker vm stop a' first" nvbroker vm undefine a
	refused 7 "passed through to VM a" nvbroker vfio unbind $GPU
	refused 7 "passed through to VM a" nvbroker vfio bind $GPU
	for _ in 1 2; do
		ok nvbroker vm stop a
		with_the_host
	done
	given a
}

test_a_start_says_whether_it_lacks_an_iommu_or_a_free_gpu() {
	live_bus
	board a ""
	passes a
	contains "$err" "it needs an IOMMU"
	refused 1 "a: no IOMMU serves the GPUs of group geforce-rtx-3090" nvbroker vm start a

	board b 8 && board c 9 && board d 10
	passes b
	ok nvbroker vm start b
	ok nvbroker vfio bind 0c:00.0
	hold_node 195 13
	refused 6 "a: no GPU of group geforce-rtx-3090 is free to pass through: $GPU is in no IOMMU group; \
0000:0b:00.0 is held by VM b; 0000:0c:00.0 is held by 'nvbroker vfio bind'; \
0000:0d:00.0 is held by process $holder" nvbroker vm start a
	let_go
	passes a
	refused 6 "0000:0d:00.0 is for another of its vGPUs" nvbroker vm start a
	bound 0000:0d:00.0 nvidia
}

test_a_start_waits_for_a_bind_and_finds_the_gpu_taken() {
	one_board
	passes a
	echo 'sleep 1' >/run/remove-nvidia-$GPU
	nvbroker vfio bind $GPU &
	holds eventually test -f "$DEVICES/$GPU/held"
	refused 6 "$GPU is held by 'nvbroker vfio bind'" nvbroker vm start a
	holds wait $!
	with_vfio
}

test_a_start_takes_as_few_other_devices_as_it_can() {
	one_board
	board b 7 && board c 8
	passes a && passes b && passes c
	ok nvbroker vm start a
	given a 0000:0c:00.{0,1}
	ok nvbroker vm start b
	given b $GPU $AUDIO
	bound 0000:0b:00.0 $VARIANT $VARIANT
	refused 6 "0000:0b:00.0 is held by VM b" nvbroker vm start c
	ok nvbroker vm stop --all
	with_the_host

	passes a && passes a
	ok nvbroker vm start a
	given a 0000:0{a,b,c}:00.{0,1}
}

test_a_start_that_fails_or_is_killed_can_be_undone() {
	one_board
	passes a
	echo false >/run/probe-vfio-pci-$AUDIO
	refused 1 "cannot give it to vfio-pci" nvbroker vm start a
	with_the_host
	rm /run/probe-*
	nvbroker vm define a --cid 3 --owner no-such-user
	refused 1 "there is no user 'no-such-user'" nvbroker vm start a
	with_the_host
	echo 'kill -KILL $(</run/pid)' >/run/remove-nvidia-$GPU
	exits 137 nvbroker vm start a
	refused 7 "run 'nvbroker vm stop a' first" nvbroker vm start a
	refused 1 "is between drivers" nvbroker vm args a --for qemu
	ok nvbroker vm stop a
	with_the_host
}

test_a_stop_that_fails_leaves_the_group_with_its_owner() {
	one_board
	passes a
	ok nvbroker vm define a --cid 3 --owner 65534:65534
	mkdir -p /run/dev/vfio && cp -a /dev/{null,fd} /run/dev
	echo 'rm -f /dev/vfio/7' >/run/remove-vfio-pci-$AUDIO
	echo 'mknod -m 600 /dev/vfio/7 c 511 7' >/run/probe-vfio-pci-$AUDIO
	echo false >/run/probe-snd_hda_intel-$AUDIO
	(
		holds mount --bind /run/dev /dev
		trap 'umount --lazy /dev' EXIT
		ok nvbroker vm start a
		equal "$(stat -c '%u:%g %a' /dev/vfio/7)" "65534:65534 660"
		refused 1 "cannot give it to snd_hda_intel" nvbroker vm stop a
		with_vfio
		equal "$(stat -c '%u:%g %a' /dev/vfio/7)" "65534:65534 660"
	)
}

test_a_vm_stops_though_its_gpu_and_its_file_have_gone() {
	one_board
	passes a
	ok nvbroker vm start a
	rm -r "${DEVICES:?}/$GPU"
	ok nvbroker vgpu list --json
	equal "$(json '.[].state')" lost
	rm "$CONFIG/vms/a.conf"
	ok nvbroker vm stop a
	bound $AUDIO snd_hda_intel
	equal "$(jq -c .functions $LOANS)" '[]'
}

test_a_gpu_that_vfio_has_from_boot_is_free_and_stays_there() {
	live_bus
	device $GPU 10de:2204 0300 vfio-pci 7
	driven $GPU
	passes a
	for _ in 1 2; do
		ok nvbroker vm start a
		given a $GPU
		ok nvbroker vm stop a
		given a
	done
	untouched
}

test_args_give_each_vmm_the_cards_functions() {
	local one="vfio-pci,sysfsdev=$DEVICES/0000:0"

	one_board
	board b 8
	device 0000:0c:00.0 8086:1533 0200 "" 7
	driven 0000:0c:00.0
	passes a && passes a
	refused 3 "run 'nvbroker vm start a'" nvbroker vm args a --for cloud-hypervisor
	ok nvbroker vm start a
	ok nvbroker vm args a --for qemu --memory 8G
	equal "$out" "-global x86_64-cpu.host-phys-bits=on -m 8G \
-device pcie-root-port,id=nvbroker-gpu0,chassis=200 \
-device ${one}a:00.0,bus=nvbroker-gpu0,addr=0.0,multifunction=on \
-device ${one}a:00.1,bus=nvbroker-gpu0,addr=0.1 \
-device pcie-root-port,id=nvbroker-gpu1,chassis=201 \
-device ${one}b:00.0,bus=nvbroker-gpu1,addr=0.0,multifunction=on \
-device ${one}b:00.1,bus=nvbroker-gpu1,addr=0.1"
	ok nvbroker vm args a --for cloud-hypervisor --memory 1G
	equal "$out" "--memory size=1024M --device $(echo path=$DEVICES/0000:0{a,b}:00.{0,1}/)"
	ok nvbroker vm args a --for cloud-hypervisor --json
	equal "$(json '[keys, .devices[1]]')" "[[\"devices\"],{\"path\":\"$DEVICES/$AUDIO/\"}]"
	refused 2 "firecracker cannot pass a GPU through" nvbroker vm args a --for firecracker
	refused 2 "needs no --window-device" nvbroker vm args a --for qemu --window-device pmem
}

test_a_domain_changes_between_sharing_and_passthrough() {
	local schema

	schema=$("$SELFTESTS/vm/provide" libvirt)/usr/share/libvirt/schemas/domain.rng
	one_board
	ok nvbroker vm define shared --cid 3 --window 64M
	nvbroker vm args shared --for libvirt --memory 1G >shared.xml
	passes a
	ok nvbroker vm start a
	nvbroker vm args a --for libvirt --domain shared.xml >passed.xml
	holds xmllint --noout --relaxng "$schema" passed.xml
	equal "$(xmllint --xpath 'concat(count(//hostdev[@managed = "no"]), " ", /domain/memory, " ",
		//hostdev[2]//@bus, " ", //hostdev[2]//@function, " ", count(//devices/memory | //metadata/*))' \
		passed.xml)" "2 1024 0x0a 0x1 0"
	ok nvbroker vm args a --for libvirt --domain passed.xml
	equal "$out" "$(<passed.xml)"
	ok nvbroker vm args shared --for libvirt --domain passed.xml
	lacks "$out" hostdev
}

# diagnoses CHECK VERDICT TEXT [PREFIX]...: the machine is no host of ours, so other checks fail.
diagnoses() {
	out=$("${@:4}" nvbroker doctor --host --json 2>"$WORK/err")
	equal "$1 $(json ".checks[] | select(.check == \"$1\").verdict")" "$1 $2"
	contains "$(json ".checks[] | select(.check == \"$1\") | .detail, .remedy")" "$3"
}

# pretend FILE TEXT: for one of /proc's.
pretend() {
	echo "$2" >"/run/${1##*/}"
	[[ $1 -ef /run/${1##*/} ]] || holds mount --bind "/run/${1##*/}" "$1"
}

test_doctor_fails_a_host_for_passthrough_only_if_it_is_wanted() {
	live_bus
	board a ""
	diagnoses vfio-iommu warning "turn on VT-d"
	diagnoses vfio-acs skipped ""
	passes a
	mkdir -p /sys/firmware/acpi/tables && touch /sys/firmware/acpi/tables/DMAR
	diagnoses vfio-iommu failed "intel_iommu=on"
	rm -r /sys/firmware
	board b 8
	diagnoses vfio-iommu failed "$GPU is in no IOMMU group"
}

test_doctor_examines_the_cpu_interrupts_and_the_limit() {
	one_board
	passes a
	(
		trap 'umount /proc/{cpuinfo,interrupts}' EXIT
		pretend /proc/interrupts ' 24: 0 IR-PCI-MSI 1-edge'
		pretend /proc/cpuinfo $'flags : fpu vmx ept\nbugs :'
		diagnoses vfio-cpu ok "vmx and ept"
		diagnoses vfio-interrupts ok ""
		pretend /proc/interrupts ' 24: 0 PCI-MSI 1-edge'
		pretend /proc/cpuinfo 'flags : svm svm_lock nptx'
		diagnoses vfio-cpu warning "no npt"
		diagnoses vfio-interrupts failed "VFIO will refuse"
		pretend /proc/cpuinfo 'flags : svm_lock npt fpu'
		diagnoses vfio-cpu failed "neither vmx nor svm"
	) || exit
	ulimit -l 64
	diagnoses vfio-memlock ok "64K does not bind"
	diagnoses vfio-memlock failed "LimitMEMLOCK" "${AS_NOBODY[@]}"
	ok nvbroker vm define a --cid 3 --owner 1000
	diagnoses vfio-memlock warning "the limit here is 64K"
}

test_doctor_examines_groups_and_acs() {
	one_board
	diagnoses vfio-acs ok "$BRIDGE has no ACS, but only"
	ok nvbroker vfio bind $GPU
	mkdir /sys/module/vfio_iommu_type1
	diagnoses vfio-modules ok "$VARIANT"
	diagnoses vfio-groups ok ""
	device 0000:0b:00.0 8086:1533 0200 igb 7
	driven 0000:0b:00.0
	diagnoses vfio-acs warning "$BRIDGE has no ACS, so the host loses 0000:0b:00.0"
	diagnoses vfio-groups failed "0000:0b:00.0 in its group has igb"
	ok bash -c "$(json '.checks[] | select(.check == "vfio-groups").remedy')"
	diagnoses vfio-groups ok ""

	device 0000:0a:00.2 10de:1ad8 0c03 xhci_hcd 8
	diagnoses vfio-groups ok ""
	device 0000:0a:00.3 10de:1ad9 0c80 vfio-pci 8
	diagnoses vfio-groups failed "0000:0a:00.3 is with VFIO, but 0000:0a:00.2 in its group has"
}

test_doctor_reads_all_that_a_start_would() {
	local file

	one_board
	ok nvbroker vm define a --cid 3
	diagnoses stored ok ""
	for file in groups.conf gpus.conf; do
		echo junk >"$CONFIG/$file"
		diagnoses stored failed "$file has a mistake"
		rm "$CONFIG/$file"
	done
	mkdir -p /proc/driver/nvidia "$CONFIG/profiles"
	echo 'NVRM version: NVIDIA UNIX Kernel Module  535.261.03  x' >/proc/driver/nvidia/version
	echo junk >"$CONFIG/profiles/a.profile"
	out=$(nvbroker doctor --host 2>&1)
	contains "$out" "ABI profile: a stored profile has a mistake"
	printf '[vgpu 0]\ngroup = none-such\n' >>"$CONFIG/vms/a.conf"
	diagnoses stored failed "a.conf has a mistake"
	exits 3 nvbroker doctor a
	contains "$out" "a.conf has a mistake"
	contains "$err" "this VM is stopped"
}
