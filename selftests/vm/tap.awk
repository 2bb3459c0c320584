# SPDX-License-Identifier: GPL-2.0
# Reads a suite's TAP and prints "PASSED FAILED SKIPPED [PROBLEM]". The variable
# status is the suite's exit status. Subtests, nested by "# " as kselftest does,
# are counted in place of the result that sums them up.

/^1\.\.[0-9]+/ {
	plans++
	planned = substr($1, 4) + 0
	if (!planned && toupper($0) ~ /# SKIP/)
		skipped++
}

/^Bail out!/ {
	problem = "it bailed out"
}

/^(# )*(not )?ok( [0-9]|$)/ {
	for (depth = 0; sub(/^# /, ""); depth++)
		;
	bad = /^not /
	if (bad && !failures[depth + 1])
		failed++
	else if (!bad && !results[depth + 1] && toupper($0) ~ /# (SKIP|TODO|XFAIL)/)
		skipped++
	else if (!bad && !results[depth + 1])
		passed++
	results[depth]++
	failures[depth] += bad + failures[depth + 1]
	results[depth + 1] = failures[depth + 1] = 0
}

END {
	if (status == 124 || status == 125)
		problem = "it timed out, a kernel warned or the rig failed"
	else if (plans != 1)
		problem = plans ? "it printed several plans" : "it printed no plan"
	else if (planned != results[0])
		problem = "it planned " planned " tests and ran " (results[0] + 0)
	else if (passed + failed + skipped == 0)
		problem = "it ran no test"
	else if (status && !failed && !(status == 4 && !passed))
		problem = "it exited with status " status
	print passed + 0, failed + (problem != ""), skipped + 0, problem
}
