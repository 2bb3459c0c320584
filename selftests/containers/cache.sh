# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2016,SC2030,SC2031,SC2153,SC2154
# Pulls, the cache, and kept roots.

requests() {
	grep -c 'GET /v2/' "$WORK/registry.log"
}

# digest_of NAME
digest_of() {
	skopeo inspect --tls-verify=false --format '{{.Digest}}' "docker://$1"
}

# cached FILTER TEXT
cached() {
	ok "${RUN[@]}" --list --json
	equal "$(json "$1")" "$2"
}

no_scratch() {
	equal "$(ls -A "$CACHE/scratch")" ""
}

fingerprint() {
	tar -C "$CACHE" --sort=name -c images names | cksum
}

# Makes each umoci wait, after its work, until the file "go" exists.
hold_up_umoci() {
	mkdir slow
	install /dev/stdin slow/umoci <<-EOF
		#!/bin/sh
		$TOOLS/bin/umoci "\$@" && echo ready && until [ -e $PWD/go ]; do sleep 0.05; done
	EOF
	PATH=$PWD/slow:$PATH
}

test_a_first_run_shows_progress_apart_from_the_commands_streams() {
	exits 0 "${AS_USER[@]}" gpu-run cat "$IMAGE" <<<input
	equal "$out" input
	contains "$err" "pulling $IMAGE"
	contains "$err" "Copying blob"
	contains "$err" "unpacking $IMAGE"
	cached '.[] | [.digest, .names[], .size > 2000000] | join(" ")' "$(digest_of "$IMAGE") $IMAGE true"
	equal "$(stat -c %a "$CACHE")" 700
	no_scratch
}

test_each_kind_of_image_runs_and_a_second_run_needs_only_bwrap() {
	local image

	holds skopeo copy -q "oci:$LAYOUT:1" oci-archive:oci.tar
	holds skopeo copy -q "oci:$LAYOUT:1" docker-archive:docker.tar:test:1
	holds push "oci:$LAYOUT:1" "$REGISTRY/docker" --format v2s2
	holds skopeo copy -q --dest-compress-format zstd "oci:$LAYOUT:1" oci:zstd
	holds grep -rq tar+zstd zstd/blobs
	chmod -R a+rX .
	mkdir only
	ln -s "$TOOLS/bin/bwrap" "$WORK"/{bin/gpu-run,driver/nvidia-smi} only/
	for image in "$IMAGE" "docker://$REGISTRY/docker" "localhost:5000/test@$(digest_of "$IMAGE")" \
		"oci:$LAYOUT:1" oci:zstd oci-archive:oci.tar docker-archive:docker.tar; do
		declined "is not in the cache" "${RUN[@]}" --pull never true "$image"
		prints /work "${RUN[@]}" pwd "$image"
		prints /work "${AS_USER[@]}" env PATH="$PWD/only" gpu-run pwd "$image"
		ok "${RUN[@]}" --prune
	done
}

test_an_image_for_several_architectures_gives_amd64s() {
	local image name type=application/vnd.oci.image.index.v1+json

	for name in arm64 amd64; do
		variant "$name" "echo $name >architecture"
		holds umoci config --image "$LAYOUT:$name" --architecture "$name"
		holds skopeo copy -q "oci:$LAYOUT:$name" "oci:both:$name"
	done
	jq --arg type "$type" '.mediaType = $type | .manifests[] |=
		(.platform = {os: "linux", architecture: .annotations[]} | del(.annotations))' \
		both/index.json >list
	name=$(sha256sum list | cut -c -64)
	cp list "both/blobs/sha256/$name"
	printf '{"schemaVersion":2,"manifests":[{"mediaType":"%s","digest":"%s","size":%s}]}' \
		"$type" "sha256:$name" "$(wc -c <list)" >both/index.json
	chmod -R a+rX both "$LAYOUT"
	holds push oci:both "$REGISTRY/both" --all
	for image in oci:both "$REGISTRY/both" "$REGISTRY/both@sha256:$name"; do
		prints amd64 "${RUN[@]}" cat /architecture "$image"
		cached '.[].digest' "sha256:$name"
		ok "${RUN[@]}" --prune
	done
	notes "is for arm64, and not for amd64" "${RUN[@]}" true "oci:$LAYOUT:arm64"
}

test_names_of_one_digest_share_one_image() {
	local before

	holds push "oci:$LAYOUT:1" "$REGISTRY/alias"
	ok "${RUN[@]}" true "$IMAGE"
	ok "${AS_USER[@]}" gpu-run true "$REGISTRY/alias"
	cached '[.[].names | sort]' "[[\"$REGISTRY/alias:latest\",\"$IMAGE\"]]"
	set -- "$IMAGE@$(digest_of "$IMAGE")"
	before=$(requests) || die "the registry logs no request"
	ok "${RUN[@]}" true "$1"
	ok "${RUN[@]}" true " $REGISTRY/alias:latest"$'\r'
	equal "$(requests)" "$before"
}

test_a_moved_tag_is_followed_on_request_and_a_changed_file_at_once() {
	local tag

	for tag in old new; do
		variant "$tag" "echo $tag >age"
		holds push "oci:$LAYOUT:$tag" "$REGISTRY/moving"
		holds skopeo copy -q "oci:$LAYOUT:$tag" oci:layout:moving
		holds skopeo copy -q "oci:$LAYOUT:$tag" "docker-archive:$tag.tar"
		cat "$tag.tar" >image.tar
		chmod -R a+rX .
		prints old "${RUN[@]}" cat /age "$REGISTRY/moving"
		prints "$tag" "${RUN[@]}" cat /age oci:layout:moving
		prints "$tag" "${RUN[@]}" cat /age docker-archive:image.tar
	done
	prints new "${RUN[@]}" --pull always cat /age "$REGISTRY/moving"
	prints new "${RUN[@]}" cat /age "$REGISTRY/moving"
}

test_an_image_that_cannot_be_had_is_named() {
	declined "cannot find $REGISTRY/absent:latest" "${RUN[@]}" true "$REGISTRY/absent"
	declined "cannot find oci:$LAYOUT:absent" "${RUN[@]}" true "oci:$LAYOUT:absent"
	declined "cannot read $PWD/absent.tar: No such file" "${RUN[@]}" true oci-archive:absent.tar
	echo junk >junk.tar
	declined "cannot find docker-archive:$PWD/junk.tar" "${RUN[@]}" true docker-archive:junk.tar
	declined "is not an image" "${RUN[@]}" true ./junk.tar
	declined "hexadecimal digits" "${RUN[@]}" true "$IMAGE@sha256:../x"
	exits 125 "${AS_USER[@]}" env PATH="$WORK/bin:$WORK/driver" gpu-run true "$IMAGE"
	contains "$err" "needs the packages skopeo"
	echo '{"default": [{"type": "reject"}]}' >"$HOME/.config/containers/policy.json"
	declined "cannot pull" "${RUN[@]}" true "$IMAGE"
	contains "$err" "rejected by policy"
	cached . '[]'
	no_scratch
}

test_a_damaged_layer_leaves_nothing_and_the_next_pull_works() {
	local layer blob

	variant damaged 'seq 100000 >numbers'
	holds push "oci:$LAYOUT:damaged" "$REGISTRY/damaged"
	layer=$(skopeo inspect "oci:$LAYOUT:damaged" | jq -r '.Layers[-1][7:]')
	blob=$WORK/registry/docker/registry/v2/blobs/sha256/${layer::2}/$layer/data
	cp "$blob" whole
	truncate -s 1000 "$blob"
	declined "cannot pull" "${RUN[@]}" true "$REGISTRY/damaged"
	{ head -c -1 whole && echo; } >"$blob"
	declined "cannot pull" "${RUN[@]}" true "$REGISTRY/damaged"
	cached . '[]'
	no_scratch
	cp whole "$blob"
	prints 100000 "${RUN[@]}" tail -n 1 /numbers "$REGISTRY/damaged"
}

test_a_full_disk_leaves_nothing() {
	mkdir "$HOME/disk"
	holds mount -t tmpfs -o size=4m none "$HOME/disk"
	export GPU_RUN_CACHE=$HOME/disk
	declined "cannot unpack" "${RUN[@]}" true "$IMAGE"
	contains "$err" "no space left"
	equal "$(find "$HOME/disk" -mindepth 3)" ""
	holds mount -o remount,size=64m "$HOME/disk"
	ok "${RUN[@]}" true "$IMAGE"
}

test_an_interrupted_pull_cleans_up_and_a_killed_one_is_swept() {
	local signal

	hold_up_umoci
	for signal in INT TERM KILL; do
		start "${RUN[@]}" true "$IMAGE"
		kill -s "$signal" "$job"
		ends $((128 + $(kill -l "$signal")))
		cached . '[]'
		[[ $signal == KILL ]] || no_scratch
	done
	holds test -n "$(ls "$CACHE/scratch")"
	: >go
	notes ready "${RUN[@]}" true "oci:$LAYOUT:1"
	no_scratch
}

test_two_runs_at_once_pull_once() {
	local second

	hold_up_umoci
	start "${RUN[@]}" true "$IMAGE"
	"${AS_USER[@]}" gpu-run pwd "$IMAGE" >second 2>&1 &
	second=$!
	holds eventually grep -q waiting second
	# Nor may a prune take the pull's files for rubbish.
	ok "${RUN[@]}" --prune
	: >go
	ends 0
	holds wait "$second"
	equal "$(<second)" "gpu-run: waiting for another pull of $IMAGE"$'\n/work'
	no_scratch
}

test_two_names_pulled_at_once_make_one_image() {
	local first

	hold_up_umoci
	start "${RUN[@]}" true "$IMAGE"
	first=$job
	start "${RUN[@]}" true "oci:$LAYOUT:1"
	: >go
	ends 0
	holds wait "$first"
	cached '[.[].names | length]' '[2]'
	no_scratch
}

test_runs_and_prunes_at_once_all_succeed() {
	local i jobs=()

	for i in 1 2 3 4; do
		(inside 'cat /sealed/file' && inside 'cat /sealed/file') >"run$i" 2>&1 &
		jobs+=($!)
	done
	while kill -0 "${jobs[@]}" 2>/dev/null; do
		exits 0 "${RUN[@]}" --prune
		sleep 0.05
	done
	equal "$(cat run? | uniq -c | xargs)" "8 secret"
	no_scratch
}

test_a_run_can_write_its_root_but_not_the_cache() {
	local before root

	ok inside true
	before=$(fingerprint) root=$(echo "$CACHE"/images/*/rootfs)
	ok inside 'echo changed >/sealed/file && rm -r /var && mkdir /var && chmod 0 /work'
	prints secret inside 'test -L /var/run && cat /sealed/file'
	exits 1 inside -v "$HOME:/home" "touch /home/mine && touch /home${root#"$HOME"}/new"
	contains "$err" "Read-only file system"
	holds test -f "$HOME/mine"
	exits 1 inside -v "$root:/image" 'mount -o remount,rw,bind /image; touch /image/new'
	contains "$err" "Read-only file system"
	equal "$(fingerprint)" "$before"
	no_scratch
}

test_a_tree_deeper_than_any_path_is_removed() {
	ok inside 'name=$(printf %0200d 0) && mkdir deep &&
		for i in $(seq 30); do mv deep $name && mkdir deep && mv $name deep/ || exit; done'
	no_scratch
}

test_the_cache_can_be_listed_and_pruned_but_not_under_a_run() {
	local digest

	cached . '[]'
	ok "${RUN[@]}" --prune
	holds test ! -e "$CACHE"
	variant other ': >other'
	ok "${RUN[@]}" true "oci:$LAYOUT:other"
	digest=$(digest_of "$IMAGE")
	# The run that pulled it holds it, and so does one that found it there.
	start "${RUN[@]}" probe count "$IMAGE"
	declined "is in use" "${RUN[@]}" --prune "$IMAGE"
	kill "$job"
	ends 143
	start "${RUN[@]}" sh -c 'trap "cat /sealed/file; exit 0" TERM; echo ready; sleep 99 & wait' "$IMAGE"
	ok "${RUN[@]}" --list
	holds grep -qE "^${digest:7:12} +[0-9.]+M $(date +%Y)-.* $IMAGE\$" <<<"$out"

	declined "is in use" "${RUN[@]}" --prune "$IMAGE"
	declined "absent is not in the cache" "${RUN[@]}" --prune "oci:$LAYOUT:other" "$REGISTRY/absent"
	cached length 2
	notes "is in use" "${RUN[@]}" --prune
	cached '.[].digest' "$digest"
	kill "$job"
	ends 0
	contains "$(<"$WORK/job")" secret
	prints "$digest" "${AS_USER[@]}" gpu-run --prune "${digest:7:12}"
	equal "$(find "$CACHE" -mindepth 2)" ""
}

test_a_damaged_entry_is_named_and_can_be_pruned() {
	ok inside true
	echo junk | tee "$CACHE"/names/* >/dev/null
	ok inside true
	: | tee "$CACHE"/images/*/image.json
	declined "is damaged; remove it with" inside true
	ok "${RUN[@]}" --prune "$IMAGE"
	ok inside true
	declined "another user's" gpu-run true "$IMAGE"
	GPU_RUN_CACHE=$HOME/a:b declined "has a colon" inside true
	GPU_RUN_CACHE=$HOME/'a b,c\d' ok inside true
}

test_a_cache_that_cannot_hold_a_layer_still_serves() {
	mkdir -p "$HOME/disk" low up work
	holds mount -t overlay -o "lowerdir=$PWD/low,upperdir=$PWD/up,workdir=$PWD/work" none "$HOME/disk"
	chown "$USER_ID" "$HOME/disk"
	GPU_RUN_CACHE=$HOME/disk prints new inside 'echo new >/new && cat /new'
}

test_a_cache_in_a_groups_directory_holds_the_changes_too() {
	holds install -d -o "$USER_ID" -g 1234 -m 2775 "$HOME/project"
	export GPU_RUN_CACHE=$HOME/project
	start "${RUN[@]}" sh -c ': >/new && exec probe count' "$IMAGE"
	set -- "$(find "$HOME/project" -name new)"
	kill "$job"
	ends 143
	contains "$1" /upper/new
}

test_an_image_that_was_pulled_under_another_group_is_named() {
	local other=(setpriv --reuid "$USER_ID" --regid 1234 --clear-groups gpu-run --quiet)

	ok inside true
	declined "was pulled under group $USER_ID, and yours is now 1234" \
		"${other[@]}" true "$IMAGE"
	ok "${other[@]}" --prune "$IMAGE"
	ok "${other[@]}" touch /sealed/file "$IMAGE"
}

test_a_kept_root_has_its_changes_and_outlasts_its_image() {
	local before root

	ok inside true
	before=$(fingerprint)
	GPU_RUN_KEEP_ROOTFS=1 notes "GPU_RUN_ROOTFS=$HOME/.local/share/gpu-run/" inside 'echo 1 >>/sealed/file'
	root=${err##*=}
	equal "$(fingerprint) $(stat -c %a "$root")" "$before 700"
	GPU_RUN_KEEP_ROOTFS=0 prints secret inside 'cat /sealed/file'
	ok "${RUN[@]}" --prune
	export GPU_RUN_ROOTFS=$root
	ok inside 'echo 2 >>/sealed/file'
	prints "secret 1 2 /work a b=c host" inside \
		'echo $(cat /sealed/file) $PWD $GREETING $(probe-rpath load libcuda.so.1)'
	cached . '[]'
	declined "was made from $IMAGE" "${RUN[@]}" true "oci:$LAYOUT:1"
}

test_an_image_keeps_its_name_when_its_file_is_gone() {
	export GPU_RUN_ROOTFS=$HOME/root
	holds cp -r "$LAYOUT" layout
	ok "${RUN[@]}" true oci:./layout/:1
	rm -r layout
	ok "${RUN[@]}" true oci:./layout/:1
	ok "${RUN[@]}" --prune oci:./layout/:1
	cached . '[]'
}

test_a_named_root_is_filled_once_or_used_as_it_is() {
	export GPU_RUN_ROOTFS=$HOME/new/root/
	ok inside 'echo 1 >/count'
	prints 1 inside 'cat /count'
	equal "$(ls -A "$HOME/new")" root

	GPU_RUN_ROOTFS=$HOME/own
	install -D /bin/busybox "$HOME/own/usr/bin/sh"
	chown -R "$USER_ID:$USER_ID" "$HOME/own"
	prints "a b=c" inside 'test ! -e /sealed && echo $GREETING'

	GPU_RUN_ROOTFS=$(echo "$CACHE"/images/*/rootfs) declined "must not change" inside true
	GPU_RUN_ROOTFS=$CACHE/images/new declined "must not change" inside true
	GPU_RUN_ROOTFS=$HOME/absent/../${CACHE#"$HOME/"}/images/new \
		declined "must not change" inside true
	GPU_RUN_ROOTFS=$HOME/own/usr/bin/sh declined "is not a directory" inside true
	mkdir "$HOME/disk"
	holds mount -t tmpfs none "$HOME/disk"
	GPU_RUN_ROOTFS=$HOME/disk declined "name a directory in it" inside true
	GPU_RUN_KEEP_ROOTFS=maybe declined "neither 1 nor 0" inside true
}
