# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for gpu-run: its options from --help, and the names in its cache.

_gpu_run() {
	local program=$1 word=$2 previous=$3 typed=${COMP_LINE:0:COMP_POINT} options choices choice

	COMPREPLY=()
	# Each line is an option, and what its value is called if it takes one.
	options=$("$program" --help 2>/dev/null | sed -En 's/^  (-., )?(--[^ ]+( [^ ]+)?).*/\2/p')
	choices=$(awk -v option="$previous" '$1 == option { print $2 }' <<<"$options")
	# Bash splits a word at each colon, and replaces only the last part.
	typed=${typed##*[[:space:]]}
	if [[ $choices == GPUS ]]; then
		choices=$'all\nnone'
	elif [[ $choices ]]; then
		[[ $choices == *'|'* ]] || return 0
		choices=${choices//|/$'\n'}
	elif [[ $typed == -* ]]; then
		choices=$(cut -d ' ' -f 1 <<<"$options")
	else
		choices=$("$program" --list 2>/dev/null | awk 'NR > 1 && $5 != "-" { print $5 }' | tr , '\n')
	fi
	while read -r choice; do
		[[ ! $choice || $choice != "$typed"* ]] || COMPREPLY+=("${choice#"${typed%"$word"}"}")
	done <<<"$choices"
}

complete -o default -F _gpu_run gpu-run
