# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2016,SC2034,SC2154
# What the command gets: its arguments, variables, namespaces, mounts, signals and terminal.

# typing [TYPE EXPECT]...: see terminal.py. There "run" is gpu-run, and $I the image.
typing() {
	ok inside true
	I=$IMAGE ok python3 "$HERE/terminal.py" "alias run='${RUN[*]}'"$'\n' 'outer> ' "$@"
}

# nothing_runs NAME: the suite's pid namespace has no such process.
nothing_runs() {
	! grep -qsx "$1" /proc/[0-9]*/comm
}

test_the_manual_has_every_option_and_variable() {
	local word words manual

	manual=$(<"$SELFTESTS/../Documentation/containers.md")
	ok gpu-run --help
	mapfile -t words < <(grep -oE -- '--[a-z]+|GPU_RUN_[A-Z_]+' <<<"$out")
	holds test "${#words[@]}" -ge 16
	for word in "${words[@]}"; do
		[[ $manual == *"$word"* ]] || die "containers.md lacks $word"
	done
}

test_a_wrong_command_line_pulls_nothing() {
	local value

	declined "give a COMMAND, and then an IMAGE" "${RUN[@]}" "$IMAGE"
	declined "IMAGE comes last" "${RUN[@]}" "$IMAGE" "$IMAGE"
	declined "unknown option '--frob'" inside --frob true
	declined "no value for '-w'" "${RUN[@]}" -w
	declined "--json goes with --list" inside --json true
	declined "either --list or --prune" "${RUN[@]}" --list --prune
	declined "not one of host|none" inside --network bridge true
	declined "not one of missing|always|never" inside --pull= true
	declined "not an absolute path" inside -w work true
	declined "has no name" inside -e =x true
	for value in /tmp /tmp:x :/x; do
		declined "'$value' is not FROM:TO" inside -v "$value" true
	done
	declined "neither ro nor rw" inside -v /tmp:/x:or true
	declined "no named volumes" inside -v data:/x true
	declined './a\x0ab: No such file' inside -v $'./a\nb:/x' true
	declined "either ro or rw" inside -v /tmp:/x:ro,rw true
	for value in lots g . 1.2.3g 1e9 0x10m -1g 1gg 99999999999t; do
		declined "'$value' is not a size" inside --memory "$value" true
	done
	declined "less than 6m" inside -m 512 true
	for value in "" -1 nan 0.001 2x; do
		declined "'$value' is not a number" inside --cpus "$value" true
	done
	holds test ! -e "$CACHE"
}

test_a_limit_that_cannot_be_set_starts_nothing() {
	declined "need cgroup v2" inside --memory 64m 'echo ran'
	declined "need cgroup v2" inside --cpus 0.5 'echo ran'
	prints ran inside -it --rm --memory 0 --cpus 0 'echo ran'
}

test_values_are_taken_as_docker_spells_them() {
	local size

	for size in --memory={1.5g,1.2g,.3GB,6.1m,512MiB} -m=1g -m1g; do
		declined "need cgroup v2" inside "$size" true
	done
	prints "=b /usr" inside -ite=A==b -w=/usr 'echo $A $PWD'
	ok inside -v="$HOME:/a:z" -v "$HOME:/b:rw,cached" 'touch /a/a /b/b'
	exits 1 inside -v "$HOME:/a:Z,ro" 'touch /a/a'
	contains "$err" "Read-only file system"
}

test_arguments_pass_through_no_shell() {
	prints '[a b][$(id)][][*][-e][--help][;]' "${RUN[@]}" printf '[%s]' 'a b' '$(id)' '' '*' -e --help ';' \
		"$IMAGE"
	echo 'echo a shell ran it' | install /dev/stdin script
	exits 126 "${RUN[@]}" -v ./script:/usr/bin/script script "$IMAGE"
	equal "$out" ""
}

test_a_command_can_have_as_many_arguments_as_outside() {
	prints "20000 20000" "${RUN[@]}" sh -c 'echo $# ${20000}' sh {1..20000} "$IMAGE"
}

test_the_exit_status_is_the_commands() {
	local status

	for status in 0 1 42 125 143 255; do
		exits "$status" inside "exit $status"
		equal "$err" ""
	done
	exits 127 "${RUN[@]}" absent "$IMAGE"
	equal "$err" "gpu-run: cannot run 'absent' in the image: No such file or directory"
	exits 126 "${RUN[@]}" /work "$IMAGE"
	# A shell cannot tell 143 from death by SIGTERM.
	prints -15 python3 -c 'import subprocess, sys; print(subprocess.call(sys.argv[1:]))' \
		"${RUN[@]}" sh -c 'kill $$' "$IMAGE"
}

test_a_missing_interpreter_is_told_from_a_missing_command() {
	local name

	echo '#!/bin/bash' | install /dev/stdin script
	for name in script /usr/bin/script; do
		exits 126 "${RUN[@]}" -v ./script:/usr/bin/script "$name" "$IMAGE"
		contains "$err" "lacks its interpreter"
	done
}

test_streams_and_descriptors_pass_through_and_no_more() {
	head -c 1M /dev/urandom >data
	"${RUN[@]}" cat "$IMAGE" <data >copy
	holds cmp data copy
	exits 0 inside 'echo out; echo err >&2; echo seven >&7' 7>seven
	equal "$out $err $(<seven)" "out err seven"
	prints "$(ls /proc/self/fd)" "${RUN[@]}" ls /proc/self/fd "$IMAGE"
	inside 'exit 3' <&- >&- 2>&-
	equal $? 3
}

test_the_images_environment_applies_and_the_callers_does_not() {
	PRIVATE=1 ok "${RUN[@]}" env "$IMAGE"
	equal "$(sort <<<"$out")" "GREETING=a b=c
HOME=/root
LD_LIBRARY_PATH=/run/nvidia/lib:/opt/compat:/usr/local/cuda/lib64/stubs:/usr/local/cuda/lib64
NVIDIA_DRIVER_CAPABILITIES=compute,utility
NVIDIA_VISIBLE_DEVICES=all
PATH=/run/nvidia/bin:/opt/compat:/usr/bin:/usr/local/cuda/bin
PWD=/work"
	MINE=$'1\n$2' prints $'1\n$2|x=y||unset|/run/nvidia/bin:/bin:/usr/local/cuda/bin' inside -e MINE \
		-e A=1 --env A=x=y -e EMPTY= -e GREETING -e PATH=/bin \
		'echo "$MINE|$A|${EMPTY-unset}|${GREETING-unset}|$PATH"'
}

test_a_variable_that_is_passed_on_is_on_no_command_line() {
	TOKEN=hunter2 start "${RUN[@]}" -e TOKEN sh -c 'test $TOKEN && echo ready && sleep 99' "$IMAGE"
	lacks "$(cat /proc/[0-9]*/cmdline 2>/dev/null | tr '\0' ' ')" hunter2
	kill "$job"
	ends 143
}

test_the_working_directory_is_made_if_need_be() {
	prints /new/deep "${RUN[@]}" -w /new/deep pwd "$IMAGE"
	prints /usr/local/cuda-12 "${RUN[@]}" --workdir /usr/local/cuda pwd "$IMAGE"
	prints / "${RUN[@]}" -w / pwd "$IMAGE"
	declined "bwrap could not make the container" "${RUN[@]}" -w /usr/bin/probe pwd "$IMAGE"
}

test_it_has_new_namespaces_and_the_network_if_it_wants() {
	local name

	for name in user pid uts ipc cgroup mnt; do
		ok "${RUN[@]}" readlink "/proc/self/ns/$name" "$IMAGE"
		contains "$out" "$name:["
		lacks "$out" "$(readlink "/proc/self/ns/$name")"
	done
	prints "0 0 2 000000000000001b" inside 'echo $(id -u) $(id -g) $$ $(grep CapEff /proc/$$/status | cut -f 2)'
	prints '{}' inside "wget -qO- http://$REGISTRY/v2/"
	prints '{}' inside --network host "wget -qO- http://$REGISTRY/v2/"
	exits 1 inside --network none "wget -qO- http://localhost:${REGISTRY#*:}/v2/"
	contains "$err" "Connection refused"
}

test_its_system_directories_are_fresh_or_read_only() {
	local path

	prints "" inside --gpus none 'ls -A /tmp; ls -A /dev/shm; ls -A /run | grep -vx resolver; : >/tmp/a >/run/a'
	prints "1777 1777" inside 'echo $(stat -c %a /tmp /dev/shm; ls /tmp)'
	prints "$(</etc/resolv.conf)" inside 'cat /etc/resolv.conf'
	prints 0x10de inside 'cat /sys/bus/pci/devices/0000:01:00.0/vendor'
	for path in /sys/new /etc/resolv.conf /etc/hosts /proc/driver/new /run/nvidia/lib/libcuda.so.1; do
		exits 1 inside "touch $path"
		contains "$err" "Read-only file system"
	done
}

# The setting is that of a pid namespace, and Linux has had it since 6.3.
test_it_runs_where_files_in_memory_are_not_executable_by_default() {
	prints ran unshare --pid --fork --mount-proc sh -ec \
		'test ! -e "$0" || echo 1 >"$0"; exec "$@"' /proc/sys/vm/memfd_noexec \
		"${RUN[@]}" --gpus none echo ran "$IMAGE"
}

test_root_gets_the_same_container() {
	GPU_RUN_CACHE=$PWD/cache prints "host 000000000000001b" gpu-run -q sh -c \
		'echo $(probe load libcuda.so.1) $(grep CapEff /proc/$$/status | cut -f 2)' "$IMAGE"
}

test_volumes_are_bound_in_any_order_and_through_links() {
	install -d -o "$USER_ID" -g "$USER_ID" outer 'in ner'
	echo text >file
	prints text inside -v './in ner:/data/inner' -v "$PWD/outer:/data:rw" -v ./file:/var/run/file:ro \
		'echo 1 >/data/a && echo 2 >/data/inner/b && cat /run/file'
	equal "$(cat outer/a 'in ner/b') $(stat -c %u outer/a)" $'1\n2 '"$USER_ID"
	exits 1 inside --volume ./outer:/data:ro 'touch /data/c'
	contains "$err" "Read-only file system"
	declined "which is the root" inside -v ./outer:/data/.. true
}

test_a_device_in_a_volume_can_be_opened() {
	prints "" inside -v /dev/null:/sealed/file:ro 'cat /sealed/file'
	prints "" inside -v /dev/dri:/dev/dri 'cat /dev/dri/renderD128'
	prints "" inside -v /dev:/dev 'cat /dev/nvidiactl'
	exits 1 inside --gpus device=0 -v /:/host 'cat /host/dev/nvidia2'
	contains "$err" "Permission denied"
}

test_a_volume_cannot_hide_the_driver() {
	local path

	for path in /run /var/run /run/nvidia; do
		declined "$path would hide the driver" inside -v "$HOME:$path" true
	done
	ok inside --gpus none -v "$HOME:/run" true
	prints host inside -v "$HOME:/var" -v "$HOME:/run/user" 'probe load libnvidia-nvvm.so.4'
}

test_an_images_links_stay_in_the_image() {
	variant links "mkdir etc && ln -s /oldroot$HOME/made etc/hosts && ln -s ../../../../..$HOME up &&
		ln -s loop loop && ln -s /proc/self/cwd magic"
	prints "$HOME/made" "${RUN[@]}" -w /up/made pwd "oci:$LAYOUT:links"
	holds test ! -e "$HOME/made"
	declined "its links loop" "${RUN[@]}" -w /loop true "oci:$LAYOUT:links"
	declined "lead into /proc" "${RUN[@]}" -w /magic/made true "oci:$LAYOUT:links"
}

test_system_files_are_there_wherever_the_image_links_them() {
	local links count=0

	for links in 'ln -s /run/tmp tmp' 'ln -s tmp/run run' 'ln -s tmp run' 'ln -s /usr/etc etc' \
		'mkdir etc && ln -s /proc/net/pnp etc/resolv.conf && ln -s /dev/null etc/hosts'; do
		variant "system$((++count))" "$links"
		IMAGE=oci:$LAYOUT:system$count
		prints "1777"$'\n'"$(cat /etc/{resolv.conf,hosts})" inside --gpus none \
			'touch /tmp/a /run/b && stat -Lc %a /tmp && cat /etc/resolv.conf /etc/hosts'
		prints host inside nvidia-smi
	done
}

test_signals_reach_the_command() {
	local signal

	for signal in HUP INT QUIT TERM USR1 USR2 WINCH; do
		start "${RUN[@]}" sh -c "trap 'exit 7' $signal; echo ready; sleep 99 & wait" "$IMAGE"
		kill -s "$signal" "$job"
		ends 7
	done
	prints "$(nohup grep -E '^Sig(Blk|Ign)' /proc/self/status)" \
		nohup "${RUN[@]}" grep -E '^Sig(Blk|Ign)' /proc/self/status "$IMAGE"
}

test_a_signal_to_the_process_group_comes_once() {
	start setsid "${RUN[@]}" probe count "$IMAGE"
	kill -s RTMIN -- "-$job" "-$job" "$job"
	kill -s RTMIN+1 "$job"
	ends 0
	equal "$(<"$WORK/job")" $'ready\n3'
}

test_a_signal_from_inside_to_the_process_group_comes_once() {
	local signal

	signal=$(kill -l RTMIN)
	start setsid "${RUN[@]}" -v "$HOME:/home" sh -c "{ trap '' $signal
		until test -e /home/go; do sleep 0.05; done; kill -$signal 0; : >/home/sent; } &
		exec probe count" "$IMAGE"
	: >"$HOME/go"
	holds eventually test -e "$HOME/sent"
	kill -s RTMIN+1 "$job"
	ends 0
	equal "$(<"$WORK/job")" $'ready\n1'
}

test_nothing_outlives_the_command_or_gpu_run() {
	ok inside 'setsid probe count >/tmp/out & until test -s /tmp/out; do sleep 0.01; done'
	holds nothing_runs probe
	start "${RUN[@]}" probe count "$IMAGE"
	exits 1 nothing_runs probe
	kill -KILL "$job"
	ends 137
	holds eventually nothing_runs probe
	ok "${RUN[@]}" --prune
	equal "$(find "$CACHE" -mindepth 2)" ""
}

test_a_shell_in_the_container_has_the_terminal_and_job_control() {
	# Its process group, and the terminal's. One outside the container would read as 0.
	typing $'run cut -d " " -f 5,8 /proc/self/stat $I\n' '\n2 2\nouter> ' \
		$'run -e "PS1=inner> " sh $I\n' '\ninner> ' \
		$'echo $TERM $(stty size </dev/tty)\n' '\nvt100 30 90\n.*inner> ' \
		resize '' $'stty size\n' '\n40 120\n.*inner> ' \
		$'sh -c \'echo re""ady; head -n 1 >/dev/null; echo ag""ain; exec sleep 99\'\n' \
		'\nready\n' $'\cz' 'Stopped.*inner> ' \
		$'fg\n' 'fg\n.*99' $'\n' '\nagain\n' $'\cc' 'inner> ' \
		$'exit 9\n' 'outer> ' $'echo status $?\n' 'status 9'
	lacks "$out" "process group"
	lacks "$out" "job control"
}

test_keys_interrupt_stop_and_resume_the_command() {
	local reader=$'run sh -c \'echo re""ady; echo got $(head -n 1); exec sleep 99\' $I'

	typing "$reader"$'\n' '\nready\n' $'\cz' 'Stopped.*outer> ' \
		$'bg; wait %1; echo back $?\n' 'back 149.*outer> ' $'fg\n' '\n.*\$I\n' $'one\n' 'got one' \
		$'\cc' 'outer> ' $'echo status $?\n' 'status 130.*outer> ' \
		"$reader"$' | cat\n' '\nready\n' $'\cz' 'Stopped.*outer> ' $'fg\n' '\n.*cat\n' $'two\n' 'got two' \
		$'\cc' 'outer> ' $'echo status ${PIPESTATUS[0]}\n' 'status 130'
}

test_a_script_gets_its_terminal_back() {
	typing $'(run -e "PS1=inner> " sh $I; echo ba""ck; read a; echo got $a)\n' '\ninner> ' \
		$'kill -9 $$\n' 'back\n' $'one\n' 'got one'
}

test_dash_can_give_the_terminal_back_under_a_script() {
	typing $'(run -v /bin/dash:/bin/dash dash $I; echo status $?)\n' '\n# ' $'exit 4\n' 'status 4'
}

test_the_container_cannot_type_into_the_terminal() {
	typing $'run probe type $I\n' 'TIOCSTI: Operation not permitted'
}

# completes LINE WORD PREVIOUS
completes() {
	COMP_LINE=$1 COMP_POINT=${#1} _gpu_run gpu-run "$2" "$3"
	echo "${COMPREPLY[*]}"
}

test_options_and_cached_images_are_completed() {
	# shellcheck source=tools/gpu-run/completion.bash
	. "$SELFTESTS/../tools/gpu-run/completion.bash"
	export GPU_RUN_CACHE=$PWD/cache
	ok gpu-run -q true "$IMAGE"
	prints "--pull --prune" completes "gpu-run --p" --p gpu-run
	prints "host none" completes "gpu-run --network " "" --network
	prints "$IMAGE" completes "gpu-run sh 127" 127 sh
	prints "${IMAGE#*:}" completes "gpu-run sh ${IMAGE%%:*}:5" 5 :
}
