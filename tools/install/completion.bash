# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Bash completion for nvbroker. It reads --help, so it knows what the program knows.

# Prints the name of each of PROGRAM's commands, which has one word or two.
_nvbroker_commands() {
	"$1" --help 2>/dev/null | LC_ALL=C sed -En \
		'/^Commands:/,/^$/s/^  ([a-z-]+( [a-z-]+)?) *[A-Z].*/\1/p'
}

# Offers those lines of the input that start with the word being typed.
_nvbroker_offer() {
	local choice

	while read -r choice; do
		[[ ! $choice || $choice != "$word"* ]] || COMPREPLY+=("$choice")
	done
}

_nvbroker_values() {
	case $1 in
	FILE | PATH | DIR | COMMAND)
		# Readline completes a file's name if we offer nothing.
		compopt -o default 2>/dev/null
		;;
	*'|'*)
		_nvbroker_offer <<<"${1//|/$'\n'}"
		;;
	NAME | VM)
		_nvbroker_offer < <("$program" vm list 2>/dev/null | awk 'NR > 1 { print $1 }')
		;;
	GPU)
		_nvbroker_offer < <("$program" gpu list 2>/dev/null | awk 'NR > 1 { print $1 }')
		;;
	GROUP)
		_nvbroker_offer < <("$program" group list 2>/dev/null | awk 'NR > 1 { print $1 }')
		;;
	esac
}

_nvbroker() {
	local program=$1 word=$2 previous=$3 commands command help options value

	COMPREPLY=()
	commands=$(_nvbroker_commands "$program")
	if ((COMP_CWORD == 1)); then
		_nvbroker_offer < <(cut -d ' ' -f 1 <<<"$commands" | sort -u)
		return
	elif grep -qxF -- "${COMP_WORDS[1]}" <<<"$commands"; then
		command=("${COMP_WORDS[1]}")
	elif ((COMP_CWORD == 2)); then
		_nvbroker_offer < <(awk -v group="$previous" '$1 == group { print $2 }' <<<"$commands")
		return
	elif grep -qxF -- "${COMP_WORDS[*]:1:2}" <<<"$commands"; then
		command=("${COMP_WORDS[@]:1:2}")
	else
		return
	fi

	help=$("$program" "${command[@]}" --help 2>/dev/null)
	# Each line is an option, and what its value is called if it takes one.
	options=$(sed -En '/^Options:/,/^$/s/^  (-., )?(--[^ ]+( [^ ]+)?).*/\2/p' <<<"$help")
	# Bash splits --option=value into three words.
	[[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
	value=$(awk -v option="$previous" '$1 == option { print $2 }' <<<"$options")
	if [[ ! $value && $word != -* ]]; then
		read -r value _ <<<"${help#"Usage: nvbroker ${command[*]}"}"
		value=${value//[][]/}
		[[ $value =~ ^(NAME|VM|GPU|GROUP|FILE|DIR)$ ]] || value=
		[[ $help != *'-- COMMAND'* ]] || value=COMMAND
	fi
	if [[ $value ]]; then
		_nvbroker_values "$value"
	else
		_nvbroker_offer < <(cut -d ' ' -f 1 <<<"$options")
	fi
}

complete -F _nvbroker nvbroker
