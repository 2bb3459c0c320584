#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# shellcheck disable=SC2317
# What "nvbroker vm args" prints for stored VMs. It needs no module, so it runs on the
# machine. libvirt's own schema judges the XML; no daemon is started.

set -u -o pipefail
# shellcheck source=selftests/vm/lib.sh
. "$(dirname "$(realpath "$0")")/../lib.sh"
# shellcheck source=selftests/vm/suites/tap.sh
. "$RIG/suites/tap.sh"

SCHEMA=$("$RIG/provide" libvirt)/usr/share/libvirt/schemas/domain.rng || exit 1
make -s -C "$TOP/tools/nvbroker" -j"$(nproc)" >&2 || exit 1
PATH=$TOP/tools/nvbroker:$PATH
cd "$(mktemp -d)" || exit 1
trap 'rm -r "$PWD"' EXIT
ODD="it's a,b[\"c\"] <&> \$(false)"
export NVBROKER_CONFIG_DIR=$PWD/$ODD

# store OPTION...: the VM is "a".
store() {
	nvbroker vm define a "$@" >/dev/null
}

args() {
	nvbroker vm args a --for "$@"
}

# refuses STATUS TEXT VMM [OPTION]...
refuses() {
	args "${@:3}" >out 2>err
	is "$?" "$1" && is "$(<out)" '' && grep -F -- "$2" err || ! cat err
}

# has XPATH TEXT: of new.xml.
has() {
	is "$(xmllint --xpath "string(/domain/$1)" new.xml)" "$2"
}

# libvirt OPTION...: leaves a valid domain in new.xml.
libvirt() {
	args libvirt "$@" >new.xml && xmllint --noout --relaxng "$SCHEMA" new.xml
}

# domain ELEMENTS [DEVICES]
domain() {
	echo "<domain type='kvm'><name>d</name>$1<os><type>hvm</type></os>" \
		"<devices>${2-}</devices></domain>" >old.xml
}

a_new_domain_has_all_that_the_vm_needs() {
	store --cid 7 --window 64M && libvirt --memory 1G --cpus 4 &&
		has name a && has vcpu 4 && has cpu/numa/cell/@cpus 0-3 &&
		has cpu/numa/cell/@memory 1024 && has memory 1152 && has maxMemory 1152 &&
		has memoryBacking/source/@type memfd && has memoryBacking/access/@mode shared &&
		has devices/vsock/cid/@address 7 && has 'devices/memory[2]/target/size' 64 &&
		has 'devices/memory[2]/source/path' /dev/nvbroker/a-io &&
		has 'devices/memory[2]/alias/@name' ua-nvbroker-io &&
		has '*/*[@alias = "ua-nvbroker-io"]/*/*/@value' ivshmem-plain &&
		has 'metadata/*/@config-dir' "$NVBROKER_CONFIG_DIR"
}

a_domain_keeps_what_is_its_own() {
	store --cid 7 --window 64M
	domain "<title>&lt;é&amp;</title><metadata><o:o xmlns:o='urn:o'>1</o:o></metadata>
		<maxMemory slots='16' unit='G'>64</maxMemory><memory unit='GB'>2</memory>
		<vcpu current='1'>3</vcpu><cpu><maxphysaddr mode='emulate' bits='40'/></cpu>" \
		"<vsock model='virtio-transitional'><cid auto='yes'/></vsock>
		<memory model='virtio-pmem' access='shared'><source><path>/disk</path></source>
		<target><size>102400</size></target></memory>"
	libvirt --domain old.xml && has title '<é&' && has 'metadata/*[1]' 1 &&
		has maxMemory 64 && has maxMemory/@slots 16 && has vcpu/@current 1 &&
		has cpu/numa/cell/@cpus 0-2 && has cpu/numa/cell/@memory 1808 && has memory 2036 &&
		has cpu/maxphysaddr/@bits 40 && has devices/vsock/@model virtio-transitional &&
		has devices/vsock/cid/@auto no && has 'devices/memory[1]/source/path' /disk
}

amending_again_replaces_what_was_added() {
	store --cid 7 --window 64M && libvirt --memory 1G && mv new.xml old.xml &&
		libvirt --domain - <old.xml && diff old.xml new.xml &&
		store --cid 8 --window 1G && libvirt --domain old.xml &&
		has cpu/numa/cell/@memory 1024 && has memory 3072 && has maxMemory 3072 &&
		has devices/vsock/cid/@address 8 && has 'devices/memory[3]' '' &&
		libvirt --domain old.xml --window-device none && has devices/memory '' &&
		has memory 1024 && has '*/*/@alias' ''
}

a_domain_may_have_crlf_and_a_byte_order_mark() {
	store --cid 7 && libvirt --memory 1G && mv new.xml old.xml &&
		sed -e '1s/^/\xef\xbb\xbf/' -e 's/$/\r/' old.xml >saved.xml &&
		libvirt --domain saved.xml && diff old.xml new.xml
}

a_domain_that_cannot_work_is_refused() {
	store --cid 7
	printf '<domain>\n<name>\n</domain>\n' >old.xml
	refuses 1 'old.xml:3: this is not XML' libvirt --domain old.xml &&
		refuses 1 'not a <domain>' libvirt --domain - <<<'<network/>' &&
		refuses 1 'standard input has no' libvirt --domain - </dev/null &&
		refuses 1 'cannot read missing' libvirt --domain missing &&
		domain "<memory unit='pints'>1</memory>" &&
		refuses 1 "'1' of 'pints' is no size" libvirt --domain old.xml &&
		domain "<memory unit='E'>99</memory>" && refuses 1 'is no size' libvirt --domain old.xml &&
		domain '' && refuses 2 'has no RAM' libvirt --domain old.xml &&
		domain "<cpu><numa><cell memory='9'/><cell memory='9'/></numa></cpu>" &&
		refuses 1 'only one NUMA' libvirt --domain old.xml &&
		domain '<memory>9</memory>' "<memory model='dimm'/>" &&
		refuses 1 'no dimm' libvirt --domain old.xml
}

an_entity_reads_no_file() {
	store --cid 7
	echo 2048 >size
	domain "<memory unit='M'>&size;</memory>"
	sed -i "1i <!DOCTYPE domain [<!ENTITY size SYSTEM '$PWD/size'>]>" old.xml
	refuses 1 'is no size' libvirt --domain old.xml
}

# As Cloud Hypervisor reads it, the path is: it's a,b["c"] <&> $(false)
cloud_hypervisor_gets_its_paths_quoted() {
	local quoted="it's a,b[\"\"c\"\"] <&> \$(false)" words

	truncate -s 1G "$ODD.ram"
	store --vsock-socket "/$ODD" --ram "$ODD.ram" && words=$(args cloud-hypervisor) || return
	is "$(dash -c "printf '%s\n' $words")" "$(printf '%s\n' --memory size=0 --memory-zone \
		"id=nvbroker-ram,size=1024M,file=\"$PWD/$quoted.ram\",shared=on" \
		--vsock "cid=3,socket=\"/$quoted\"" --pmem \
		id=nvbroker-memory,file=/dev/nvbroker/a-memory id=nvbroker-io,file=/dev/nvbroker/a-io)" &&
		is "$(args cloud-hypervisor --json | jq -r '.memory.size, (.memory.zones[] |
			.size, .file, .shared), .vsock.socket, .pmem[].file')" \
			"$(printf '%s\n' 0 $((1 << 30)) "$PWD/$ODD.ram" true "/$ODD" \
				/dev/nvbroker/a-{memory,io})"
}

cloud_hypervisor_needs_a_ram_file_with_a_size() {
	store --vsock-socket /s --ram ram && rm -f ram &&
		refuses 1 "'nvbroker vm start' makes it" cloud-hypervisor --memory 1G &&
		: >ram && refuses 1 "run 'truncate -s 1G'" cloud-hypervisor --memory 1G &&
		store --vsock-socket /s &&
		is "$(args cloud-hypervisor --memory 1G --window-device none)" \
			'--memory size=1024M --vsock cid=3,socket=/s'
}

firecracker_gets_a_part_of_its_configuration() {
	store --vsock-socket "/$ODD" &&
		is "$(args firecracker --memory 1.5G --cpus 2 | jq -r '(."machine-config" |
			.vcpu_count, .mem_size_mib), .vsock.uds_path, .pmem[].path_on_host')" \
			"$(printf '%s\n' 2 1536 "/$ODD" /dev/nvbroker/a-{memory,io})" &&
		is "$(args firecracker --window-device none | jq -c keys)" '["vsock"]'
}

firecracker_has_limits() {
	store --vsock-socket /s --window 512G && refuses 1 '--window 256G or less' firecracker &&
		refuses 2 'only together' firecracker --memory 1G &&
		refuses 2 'at most 32' firecracker --memory 1G --cpus 33 &&
		store --vsock-socket /s --ram ram && refuses 2 'cannot keep RAM in' firecracker
}

each_vmm_refuses_what_it_cannot_take() {
	store --cid 7 && refuses 3 "run 'nvbroker vm start a'" qemu &&
		refuses 2 'in place of --cid' firecracker &&
		refuses 2 'in place of --cid' cloud-hypervisor &&
		refuses 2 'or --memory SIZE' libvirt &&
		refuses 2 '--json does not go with --for libvirt' libvirt --json &&
		refuses 2 '--domain does not go with --for qemu' qemu --domain - &&
		refuses 2 'choose ivshmem or none' libvirt --window-device pmem &&
		refuses 2 'choose pmem or none' firecracker --window-device ivshmem &&
		store --vsock-socket /s && refuses 2 'in place of --vsock-socket' libvirt --memory 1G
}

the_hook_leaves_other_domains_alone() {
	domain '<memory>9</memory>'
	PATH=/usr/bin "$TOP/tools/libvirt/hook" d prepare begin - <old.xml >out 2>&1 &&
		domain '<title>urn:nvbroker:libvirt</title>' &&
		"$TOP/tools/libvirt/hook" d prepare begin - <old.xml >>out 2>&1 && is "$(<out)" ''
}

for name in a_new_domain_has_all_that_the_vm_needs a_domain_keeps_what_is_its_own \
	amending_again_replaces_what_was_added a_domain_may_have_crlf_and_a_byte_order_mark \
	a_domain_that_cannot_work_is_refused an_entity_reads_no_file \
	cloud_hypervisor_gets_its_paths_quoted cloud_hypervisor_needs_a_ram_file_with_a_size \
	firecracker_gets_a_part_of_its_configuration firecracker_has_limits \
	each_vmm_refuses_what_it_cannot_take the_hook_leaves_other_domains_alone; do
	check "$name" "$name"
done
finish
