# SPDX-License-Identifier: GPL-2.0
# Turns the --help of the command "name" into its manual page, so that the two cannot differ.
# "volume" is its section of the manual.

function roff(text) {
	gsub(/\\/, "\\e", text)
	gsub(/-/, "\\-", text)
	gsub(/'/, "\\(aq", text)
	return "\\&" text
}

function page(command) {
	gsub(/ /, "-", command)
	return command
}

function item(term, text) {
	body = body ".TP\n\\fB" roff(term) "\\fR\n" (text == "" ? "" : roff(text) "\n")
}

NR == 1 {
	usage = substr($0, length("Usage: ") + 1)
	section = "DESCRIPTION"
	next
}

/^$/ {
	body = body ".PP\n"
	next
}

/^[A-Z][a-z ]*:$/ {
	section = toupper(substr($0, 1, length($0) - 1))
	body = body ".SH \"" section "\"\n"
	next
}

section == "COMMANDS" && /^  / && match($0, / *[A-Z]/) {
	command = substr($0, 3, RSTART - 3)
	item(command, substr($0, RSTART + RLENGTH - 1))
	see_also = see_also (see_also ? ",\n" : "") ".BR " roff(page(name " " command)) " (8)"
	next
}

section != "DESCRIPTION" && section !~ /^EXAMPLE/ && /^  [^ ]/ {
	line = substr($0, 3)
	if (match(line, /  +/))
		item(substr(line, 1, RSTART - 1), substr(line, RSTART + RLENGTH))
	else
		item(line, "")
	next
}

section !~ /^OPTIONS/ && /^ / {
	body = body ".nf\n" roff(substr($0, 3)) "\n.fi\n"
	next
}

{
	sub(/^ +/, "")
	if (summary == "")
		summary = tolower(substr($0, 1, 1)) substr($0, 2, length($0) - 2)
	body = body roff($0) "\n"
}

END {
	if (summary == "")
		exit 1
	gsub(/\.PP\n\.SH/, ".SH", body)
	gsub(/\.fi\n\.nf\n/, "", body)
	sub(/^\.PP\n/, "", body)
	printf ".TH %s %d \"\" \"nvbroker %s\"\n.nh\n.ad l\n", toupper(page(name)), volume, version
	printf ".SH NAME\n%s \\- %s\n", page(name), substr(roff(summary), 3)
	printf ".SH SYNOPSIS\n%s\n.SH DESCRIPTION\n%s", roff(usage), body
	printf ".SH \"SEE ALSO\"\n%s\n", see_also ? see_also : ".BR nvbroker (8)"
}
