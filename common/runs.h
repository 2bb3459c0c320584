/* SPDX-License-Identifier: GPL-2.0 */
/* Lists of runs of pages; see NVB_RUN_SHIFT. */
#ifndef NVB_RUNS_H
#define NVB_RUNS_H

#include "protocol.h"

/* Appends @run to a list of @count, or makes the last longer. Returns the new count. */
static inline unsigned long nvb_runs_add(u64 *runs, unsigned long count, u64 run)
{
	u64 last = count ? runs[count - 1] : 0;

	if (count && NVB_RUN_FIRST(last) + NVB_RUN_PAGES(last) == NVB_RUN_FIRST(run) &&
	    NVB_RUN_PAGES(last) + NVB_RUN_PAGES(run) <= NVB_MAX_RUN)
		runs[count - 1] += NVB_RUN_PAGES(run) * NVB_RUN_PAGE;
	else
		runs[count++] = run;
	return count;
}

#endif /* NVB_RUNS_H */
