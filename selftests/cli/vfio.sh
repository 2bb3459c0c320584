# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2154,SC2016
# vfio bind, unbind and status, on the bus of gpus.sh. What is in pci/ stands in for
# the kernel's PCI core, modprobe, systemd and nvidia-persistenced.

GPU=0000:0a:00.0 AUDIO=0000:0a:00.1 BRIDGE=0000:00:01.0
VARIANT=nvbroker-vfio-pci
LOANS=/run/nvbroker/vfio.json
HANG='for _ in {1..600}; do [[ -f /run/release ]] || sleep 0.1; done'

# A /run of its own keeps a case from the machine's loans, and from its daemon.
live_bus() {
	[[ -f $WORK/preload.so ]] ||
		holds cc -D_GNU_SOURCE -shared -fPIC -o "$WORK/preload.so" "$SELFTESTS/cli/pci/preload.c"
	holds mount -t tmpfs -o mode=755 none /run
	trap 'touch /run/release; rm -rf /sys/{class,kernel,module}; umount --lazy /run' EXIT
	cp -r "$SELFTESTS/cli/pci" /run/bin
	printf '#!/bin/sh\necho $$ >/run/pid\nLD_PRELOAD=%s exec env --default-signal %s "$@"\n' \
		"$WORK/preload.so" "$WORK/bin/nvbroker" >/run/bin/nvbroker
	touch /run/{pid,writes} /sys/bus/pci/drivers_probe
	chmod -R a+rx /run/bin
	chmod 666 /run/pid
	PATH=/run/bin:$PATH
}

# driven ADDRESS...: makes what device() has made one that can change its driver.
driven() {
	local address driver

	for address; do
		driver=$(readlink "$DEVICES/$address/driver")
		echo "${driver##*/}" >"$DEVICES/$address/native"
		echo '(null)' >"$DEVICES/$address/driver_override"
		[[ ! $driver ]] || /run/bin/modprobe "${driver##*/}"
	done
}

# poke ADDRESS OFFSET BYTES
poke() {
	printf %b "$3" | dd of="$DEVICES/$1/config" bs=1 seek=$(($2)) conv=notrunc status=none
}

# express ADDRESS DEVCAP2-BYTES
express() {
	truncate -s 4096 "$DEVICES/$1/config"
	poke "$1" 0x06 '\x10'
	poke "$1" 0x34 '\x78'
	poke "$1" 0x78 '\x10\x00\x02'
	poke "$1" 0x9c "$2"
}

# board BUS IOMMU_GROUP: a GPU that offers LTR, and its audio function, which does not.
board() {
	card "$1" 2204 "NVIDIA GeForce RTX 3090" "$2"
	device "0000:0$1:00.1" 10de:1aef 0403 snd_hda_intel "$2"
	driven "0000:0$1:00."{0,1}
	express "0000:0$1:00.0" '\x93\x09\x07'
	express "0000:0$1:00.1" '\x93\x01\x03'
}

one_board() {
	live_bus
	board a 7
	device $BRIDGE 8086:1901 0604 pcieport 7
	driven $BRIDGE
}

# bound ADDRESS DRIVER [OVERRIDE]
bound() {
	local driver

	driver=$(readlink "$DEVICES/$1/driver")
	equal "$1 ${driver##*/} $(<"$DEVICES/$1/driver_override")" "$1 $2 ${3-(null)}"
}

with_vfio() {
	bound $GPU $VARIANT $VARIANT
	bound $AUDIO vfio-pci vfio-pci
}

with_the_host() {
	bound $GPU nvidia
	bound $AUDIO snd_hda_intel
	[[ ! -f $LOANS ]] || equal "$(jq -c .functions $LOANS)" '[]'
}

untouched() {
	equal "$(</run/writes)" ""
}

# child ADDRESS SUBSYSTEM NAME [FILE TEXT]: a device that a function's driver has made.
child() {
	local path=$DEVICES/$1/$2/$3

	mkdir -p "$path"
	link_directory "$path/subsystem" "/sys/class/$2"
	(($# < 4)) || echo "$5" >"$path/$4"
}

# hold PYTHON: leaves in $holder a process that has run that.
hold() {
	local ready

	exec 6< <(exec python3 -c "import os, ctypes, time; $1; print(flush=True); time.sleep(60)")
	holder=$!
	read -r -u 6 ready || die "no holder $ready"
}

# hold_node MAJOR MINOR: no driver is opened.
hold_node() {
	mknod "node-$1-$2" c "$1" "$2"
	hold "os.open('node-$1-$2', os.O_PATH)"
}

let_go() {
	kill "$holder"
	wait "$holder"
}

test_bind_takes_the_whole_group_but_its_bridge() {
	one_board
	device 0000:0b:00.0 8086:1533 0200 "" 7
	device 0000:0c:00.0 8086:1533 0200 igb 8
	driven 0000:0{b,c}:00.0
	ok nvbroker vfio bind 0a:00.0
	contains "$out" "$GPU had nvidia, and now has $VARIANT"
	with_vfio
	bound 0000:0b:00.0 vfio-pci vfio-pci
	bound 0000:0c:00.0 igb
	bound $BRIDGE pcieport
	ok nvbroker vfio status --json
	equal "$(json '.[0]')" "$(jq -c . <<-END
		{"pci_address": "$GPU", "gpu": "$GPU", "iommu_group": 7, "state": "vfio",
		"driver": "$VARIANT", "returns_to": "nvidia", "vm": null, "ltr": "hidden", "holders": []}
	END
	)"
	ok "${AS_NOBODY[@]}" nvbroker vfio status
	equal "$(tail -n 2 <<<"$out" | tr -s ' ')" \
		"$AUDIO 7 vfio vfio-pci snd_hda_intel - - -"$'\n'"0000:0b:00.0 7 vfio vfio-pci - - - -"
	ok nvbroker vfio unbind $GPU
	with_the_host
	bound 0000:0b:00.0 ""
}

test_a_function_of_the_card_brings_its_own_group() {
	one_board
	device 0000:0a:00.2 10de:1ad8 0c03 xhci_hcd 8
	device 0000:0b:00.0 8086:1533 0200 igb 8
	driven 0000:0a:00.2 0000:0b:00.0
	ok nvbroker vfio bind $GPU
	bound 0000:0a:00.2 vfio-pci vfio-pci
	bound 0000:0b:00.0 vfio-pci vfio-pci
}

test_twice_is_as_once_by_any_name() {
	local verb name

	one_board
	board b 8
	for verb in bind unbind; do
		ok nvbroker vfio $verb 0
		: >/run/writes
		for name in $GPU "${UUID}a" 0; do
			[[ $verb == bind || $name == "$GPU" ]] || continue
			ok nvbroker vfio $verb "$name"
			contains "$out" "$GPU already has "
		done
		untouched
	done
	with_the_host
}

test_two_gpus_of_one_group_move_once() {
	one_board
	board b 7
	ok nvbroker vfio bind 0 1,0
	equal "$(grep -c /unbind /run/writes)" 4
	ok nvbroker vfio status --json
	equal "$(json 'map(.state)')" '["vfio","vfio","vfio","vfio"]'
	ok nvbroker vfio unbind 1
	with_the_host
}

test_a_dry_run_prints_the_steps_that_a_real_one_takes() {
	local verb steps

	one_board
	modprobe vfio-pci && modprobe $VARIANT
	touch /run/active
	for verb in bind unbind; do
		ok nvbroker vfio $verb $GPU --dry-run
		steps=$out
		untouched
		[[ $verb == unbind ]] || holds test ! -e $LOANS
		ok nvbroker vfio $verb $GPU
		equal "$steps" "$(</run/writes)"
		: >/run/writes
	done
	equal "$(head -n 5 <<<"$steps")" "systemctl stop nvidia-persistenced
echo nvidia >$DEVICES/$GPU/driver_override
echo $GPU >/sys/bus/pci/drivers/$VARIANT/unbind
echo $GPU >/sys/bus/pci/drivers_probe
echo >$DEVICES/$GPU/driver_override"
}

test_what_cannot_be_bound_is_refused() {
	one_board
	card b 2204 "NVIDIA A"
	refused 1 "0000:0b:00.0: no IOMMU serves it" nvbroker vfio bind 0,1
	refused 3 "there is no GPU 2" nvbroker vfio bind 0 2
	refused 3 "did you mean '$GPU'?" nvbroker vfio bind $AUDIO
	refused 2 "'' is not a GPU's index" nvbroker vfio unbind 0,
	refused 2 "missing 'GPU'" nvbroker vfio bind
	refused 1 "run this command as root" "${AS_NOBODY[@]}" nvbroker vfio bind 0 --dry-run
	touch /run/missing-vfio-pci
	refused 1 "cannot load vfio-pci" nvbroker vfio bind 0
	mkdir -p "${LOANS%/*}"
	echo '{"version": 2, "functions": []}' >$LOANS
	refused 1 "$LOANS is damaged, or of another release" nvbroker vfio bind 0
	untouched
}

test_the_variant_driver_is_for_what_offers_ltr() {
	one_board
	poke $AUDIO 0x100 '\x01\x00\x01\x25'
	poke $AUDIO 0x250 '\x18\x00\x01\x00'
	touch "/run/missing-$VARIANT"
	notes "may wait 30 s" nvbroker vfio bind 0
	bound $GPU vfio-pci vfio-pci
	rm "/run/missing-$VARIANT"
	ok nvbroker vfio bind 0
	bound $GPU $VARIANT $VARIANT
	bound $AUDIO $VARIANT $VARIANT
	ok nvbroker vfio bind 0 --ltr keep
	bound $GPU vfio-pci vfio-pci
	ok nvbroker vfio unbind 0
	with_the_host
}

test_unbind_restores_whichever_driver_there_was() {
	one_board
	modprobe nouveau && modprobe vfio-pci
	ln -sfT ../../drivers/nouveau "$DEVICES/$GPU/driver"
	ln -sfT ../../drivers/vfio-pci "$DEVICES/$AUDIO/driver"
	ok nvbroker vfio bind $GPU
	rm -r /sys/bus/pci/drivers/nouveau
	for _ in 1 2; do
		ok nvbroker vfio unbind $GPU
		bound $GPU nouveau
		bound $AUDIO vfio-pci
	done
}

test_the_kernel_chooses_for_what_a_script_has_bound() {
	one_board
	ok nvbroker vfio bind $GPU
	rm $LOANS
	echo vfio-pci >"$DEVICES/$AUDIO/native"
	refused 1 "$AUDIO: the kernel gives it to vfio-pci again" nvbroker vfio unbind $GPU
	with_vfio
	echo snd_hda_intel >"$DEVICES/$AUDIO/native"
	ok nvbroker vfio unbind $GPU
	with_the_host
}

test_what_went_with_a_gpu_that_has_gone_can_be_given_back() {
	one_board
	device 0000:0b:00.0 8086:1533 0200 igb 7
	driven 0000:0b:00.0
	board c 8
	ok nvbroker vfio bind $GPU 0c:00.0
	poke $GPU 0 '\xff\xff'
	ok nvbroker vfio status --json
	equal "$(json 'map(select(.gpu == null).returns_to)')" '["nvidia","snd_hda_intel","igb"]'
	rm -r "${DEVICES:?}/$GPU"
	ok nvbroker vfio status
	contains "$out" $GPU
	refused 3 "there is no GPU" nvbroker vfio unbind 0c:00.1
	ok nvbroker vfio unbind $GPU
	contains "$out" "$GPU has gone"
	bound $AUDIO snd_hda_intel
	bound 0000:0b:00.0 igb
	equal "$(jq -c '[.functions[].pci_address]' $LOANS)" '["0000:0c:00.0","0000:0c:00.1"]'
}

test_the_drivers_bind_serves_where_a_probe_does_not() {
	one_board
	touch /run/deaf
	ok nvbroker vfio bind $GPU
	with_vfio
	equal "$(head -n 4 /run/writes | sed 's|.*/||' | xargs)" \
		"driver_override unbind drivers_probe bind"
}

test_a_process_that_holds_a_function_is_named() {
	one_board
	touch /run/active
	hold_node 195 10
	refused 7 "held by process $holder (python3); nothing" nvbroker vfio bind 0
	refused 7 "process $holder" nvbroker vfio bind 0 --dry-run
	let_go
	child $AUDIO sound controlC1 dev 1:5
	hold "fd = os.open('/dev/zero', 0); ctypes.CDLL(None).mmap(0, 4096, 1, 2, fd, 0); os.close(fd)"
	refused 7 "process $holder" nvbroker vfio bind 0
	let_go
	untouched

	rm -r "$DEVICES/$AUDIO/sound"
	hold_node 195 11
	ok nvbroker vfio bind 0
	let_go
	mkdir -p /sys/class/vfio/7
	echo 511:7 >/sys/class/vfio/7/dev
	hold_node 511 7
	ok nvbroker vfio bind 0
	refused 7 "process $holder" nvbroker vfio unbind 0
	let_go
	with_vfio
}

test_a_process_holds_a_function_after_its_first_thread_has_ended() {
	one_board
	mknod node c 195 10
	hold "import threading; os.open('node', os.O_PATH); \
		threading.Thread(target=time.sleep, args=[60]).start(); \
		print(flush=True); ctypes.CDLL(None).pthread_exit(0)"
	holds eventually grep -q zombie "/proc/$holder/status"
	refused 7 "held by process $holder (python3); nothing" nvbroker vfio bind 0
	let_go
	untouched
}

test_what_the_host_itself_uses_is_named() {
	local console=/sys/class/vtconsole/vtcon1 holders

	one_board
	device 0000:0b:00.0 8086:1533 0200 igb 7
	driven 0000:0b:00.0
	mkdir -p $console /sys/module/nvidia_drm/parameters
	echo '(M) frame buffer device' >$console/name
	echo 1 >$console/bind
	echo Y >/sys/module/nvidia_drm/parameters/modeset
	child 0000:0b:00.0 net eth0 flags 0x1002
	ok nvbroker vfio status --json
	equal "$(json 'map(.holders[])')" '[]'

	echo 1 >"$DEVICES/$GPU/boot_vga"
	child $GPU drm card0
	child 0000:0b:00.0 net eth1 flags 0x1003
	child $AUDIO block sda
	holders="the console ($console), the module nvidia-drm (modeset=1), the host's disk sda"
	refused 7 "held by $holders, the network interface eth1; nothing" nvbroker vfio bind 0
	echo 0 >"$DEVICES/$GPU/boot_vga"
	child $GPU graphics fb0
	refused 7 "the console" nvbroker vfio bind 0
	echo 0 >$console/bind
	exits 7 nvbroker vfio bind 0
	lacks "$err" console
	untouched
}

test_a_failure_half_way_puts_every_function_back() {
	one_board
	touch /run/active
	echo nvidia >"$DEVICES/$GPU/driver_override"
	echo false >/run/probe-vfio-pci-$AUDIO
	refused 1 "$AUDIO: cannot give it to vfio-pci: Invalid argument" nvbroker vfio bind 0
	bound $GPU nvidia nvidia
	bound $AUDIO snd_hda_intel
	equal "$(jq -c .functions $LOANS)" '[]'
	holds test -f /run/active

	mv /run/probe-{vfio-pci,snd_hda_intel}-$AUDIO
	ok nvbroker vfio bind $GPU
	refused 1 "$AUDIO: cannot give it to snd_hda_intel" nvbroker vfio unbind $GPU
	with_vfio
	rm /run/probe-snd_hda_intel-$AUDIO
	ok nvbroker vfio unbind $GPU
	with_the_host
}

test_what_cannot_be_put_back_is_remembered() {
	one_board
	echo false | tee /run/probe-{vfio-pci,snd_hda_intel}-$AUDIO
	exits 1 nvbroker vfio bind 0
	contains "$err" "$AUDIO: it could not be put back to snd_hda_intel"
	bound $GPU nvidia
	rm /run/probe-*
	ok nvbroker vfio unbind $GPU
	with_the_host
}

test_a_signal_half_way_puts_every_function_back() {
	local signal

	one_board
	touch /run/active
	for signal in INT TERM; do
		echo "kill -$signal \$(</run/pid)" >/run/remove-snd_hda_intel-$AUDIO
		exits $((128 + $(kill -l $signal))) nvbroker vfio bind $GPU
		contains "$err" "interrupted"
		with_the_host
		holds test -f /run/active
	done
}

test_the_next_command_mends_what_a_killed_one_left() {
	one_board
	touch /run/active
	echo 'kill -KILL $(</run/pid)' >/run/remove-snd_hda_intel-$AUDIO
	exits 137 nvbroker vfio bind $GPU
	ok nvbroker vfio status --json
	equal "$(json 'map([.state, .returns_to])')" '[["moving","nvidia"],["moving","snd_hda_intel"]]'
	ok nvbroker vfio unbind $GPU
	with_the_host
	holds test -f /run/active
}

test_an_unbind_that_is_slow_but_frees_the_device_succeeds() {
	one_board
	echo 'sleep 5.5' >/run/remove-nvidia-$GPU
	ok nvbroker vfio bind $GPU
	with_vfio
}

test_a_slow_driver_has_let_go_before_the_kernel_chooses_another() {
	one_board
	ok nvbroker vfio bind $GPU
	rm $LOANS
	echo 'sleep 6' >/run/remove-$VARIANT-$GPU
	ok nvbroker vfio unbind $GPU
	with_the_host
}

test_a_slow_probe_that_fails_is_no_success() {
	one_board
	echo 'rm "$0"; sleep 6; echo false >"$0"; false' >/run/probe-vfio-pci-$AUDIO
	refused 1 "$AUDIO: cannot give it to vfio-pci: Invalid argument" nvbroker vfio bind $GPU
	with_the_host
}

test_an_unbind_that_hangs_with_the_device_free_holds_nothing_up() {
	one_board
	echo "$HANG" >/run/after-nvidia-$GPU
	echo false >/run/probe-vfio-pci-$AUDIO
	refused 1 "$AUDIO: cannot give it to vfio-pci" nvbroker vfio bind $GPU
	with_the_host
	touch /run/release
	sleep 0.2
}

test_a_function_that_is_stuck_goes_back_once_it_is_free() {
	one_board
	touch /run/active
	echo "$HANG" >/run/remove-snd_hda_intel-$AUDIO
	# Nothing that stays behind may keep the pipe open, or the lock.
	out=$(nvbroker vfio bind $GPU 2>&1) && die "it succeeded: $out"
	contains "$out" "$AUDIO: cannot take it from snd_hda_intel: the kernel gave no answer"
	contains "$out" "$AUDIO: it goes back to snd_hda_intel as soon as"
	bound $GPU nvidia
	holds test -f /run/active
	refused 7 "an earlier command that the kernel has not answered" nvbroker vfio unbind $GPU
	touch /run/release
	holds eventually grep -qF '"functions": [ ]' $LOANS
	with_the_host
	lacks "$(</run/writes)" vfio-pci/bind
}

test_persistenced_is_started_only_if_it_ran_and_until_it_does() {
	one_board
	ok nvbroker vfio bind $GPU
	ok nvbroker vfio unbind $GPU
	lacks "$(</run/writes)" systemctl
	touch /run/{active,broken}
	notes "nvidia-persistenced did not start again" nvbroker vfio bind $GPU
	rm /run/broken
	ok nvbroker vfio unbind $GPU
	holds test -f /run/active
}

test_a_persistenced_that_stops_too_late_is_not_forgotten() {
	local file=/run/nvidia-persistenced/nvidia-persistenced.pid before

	one_board
	mkdir "${file%/*}"
	holds nvidia-persistenced /dev/null
	before=$(<$file)
	kill -STOP "$before"
	touch /run/hurry
	nvbroker vfio bind $GPU 2>said
	kill -CONT "$before"
	contains "$(<said)" "has not stopped in 30 s"
	with_the_host
	holds eventually test ! -e "/proc/$before/exe"
	ok nvbroker vfio unbind $GPU
	holds test "$(<$file)" != "$before"
	kill "$(<$file)"
}

test_a_persistenced_without_systemd_comes_back_as_its_own_user() {
	local file=/run/nvidia-persistenced/nvidia-persistenced.pid before after

	one_board
	install -d -o 65534 "${file%/*}"
	child $AUDIO sound controlC1 dev 1:7
	holds "${AS_NOBODY[@]}" nvidia-persistenced /dev/full '$(odd) word'
	before=$(<$file)
	ok nvbroker vfio status --json
	contains "$(json '.[1].holders')" "process $before (nvidia-persiste)"
	ok nvbroker vfio bind $GPU
	after=$(<$file)
	out=$(tr '\0' '|' <"/proc/$after/cmdline" && grep -E '^(Uid|SigBlk)' "/proc/$after/status")
	kill "$after"
	holds test "$before" != "$after"
	contains "$out" '/nvidia-persistenced|/dev/full|$(odd) word|Uid:'$'\t65534\t65534'
	# Of the first 16 signals, none is blocked.
	equal "${out: -4}" 0000
}
