# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# What the scripts that test the core in user space have in common.

HERE=$(dirname "$(realpath "${BASH_SOURCE[0]}")")
# shellcheck source=selftests/vm/lib.sh
. "$HERE/../vm/lib.sh"
# shellcheck source=selftests/core/words.sh
. "$HERE/words.sh"

BUILD=$HERE/build
# shellcheck disable=SC2034
FUZZERS=(core message profile profile_text recording)
WORK=$(mktemp -d)
trap 'rm -rf "$WORK"' EXIT

build() {
	make -s -C "$HERE" -j"$(nproc)" "$@"
}

# ioctl_message NUMBER SIZE WORD...: an input of fuzz_message, with 256 bytes of payload.
ioctl_message() {
	words 0 0 0 0 0 0 0 0 6 256 1 0 1 1 "$@"
	head -c 256 /dev/zero
}

# seed FUZZER DIRECTORY: the same inputs every time.
seed() {
	local i

	mkdir -p "$2"
	case $1 in
	core)
		python3 -c 'import pathlib, random, sys
for i in range(1, 33):
    pathlib.Path(sys.argv[1], str(i)).write_bytes(random.Random(i).randbytes(i * 128))' "$2"
		;;
	message)
		ioctl_message 0x2a 32 1 1 0x20801301 0 1 0 16 0 2 0 1 >"$2/control"
		ioctl_message 0x2b 48 1 1 1 0x80 1 0 1 >"$2/alloc"
		ioctl_message 0x22 0 >"$2/uvm"
		;;
	profile)
		cp "$BUILD/small.bin" "$2"
		;;
	profile_text)
		cp "$HERE/small.profile" "$2"
		printf '%s\n' 'format 1' 'versions 2.0' 'base small.profile' 'remove escape 0x9' \
			'class 0x3 OTHER size=0 nodes=gpu caps=utility' $'\f' |
			cat - "$HERE/small.profile" >"$2/based"
		# Each of the module's calls that has a handler, as a profile of its own.
		awk -v to="$2" '/^[a-z]/ { file = /handler=/ ? to "/" NR : "" }
			/^[a-z]/ && file { print "format 1\nversions 1.0" >file }
			file { print >file }' "$TOP"/common/abi/*.profile
		;;
	recording)
		for i in {1..8}; do
			"$BUILD/random" "$i" $((i * 10)) "$2/$i" >/dev/null
		done
		;;
	esac
}

# run_fuzzer FUZZER DIRECTORY OPTION...: its corpus, findings and counts go in DIRECTORY.
run_fuzzer() {
	seed "$1" "$2/corpus" &&
		LLVM_PROFILE_FILE=$2/counts "$BUILD/fuzz_$1" -artifact_prefix="$2/" -timeout=60 \
			-print_final_stats=1 "${@:3}" "$2/corpus"
}
