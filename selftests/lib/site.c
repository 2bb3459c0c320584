// SPDX-License-Identifier: GPL-2.0
/* Builds the driver call that a row of a table describes. */
#include "site.h"

void *site_call(struct call *call, struct rogue *rogue, const struct site *site)
{
	__u32 *words;

	switch (site->kind) {
	case SITE_GPU_ESCAPE:
		if (!rogue->gpu)
			return NULL;
		words = call_escape(call, rogue->gpu, site->number, site->size);
		break;
	case SITE_ESCAPE:
		words = call_escape(call, rogue->ctl, site->number, site->size);
		break;
	case SITE_UVM:
		words = call_uvm(call, rogue->uvm, site->number, site->size, site->status_at);
		break;
	case SITE_CONTROL:
		words = call_control(call, rogue, rogue->client, site->number, site->size);
		break;
	default:
		words = call_alloc(call, rogue, rogue->client, rogue->next_handle++, site->number,
				   site->size);
	}
	memcpy(words, site->start, site->size);
	for (size_t i = 0; i < site->size / sizeof(*words); i++) {
		if (words[i] == SELF)
			words[i] = rogue->client;
		else if (words[i] == FRESH)
			words[i] = rogue->next_handle++;
		else if (words[i] == PINNED)
			rogue_pin(rogue, &words[i], 1, &(__u64){ 1 }, 1);
	}
	return (char *)words + site->offset;
}
