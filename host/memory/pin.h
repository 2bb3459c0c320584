/* SPDX-License-Identifier: GPL-2.0 */
/* Guest RAM, for the driver to pin. */
#ifndef NVB_PIN_H
#define NVB_PIN_H

#include <linux/types.h>

struct nvb_pin;
struct nvb_request;
struct nvb_worker;

/* A pin's pages, laid out in a row for one driver call. */
struct nvb_staging {
	struct nvb_worker *worker;
	unsigned long address;	/* in NVB_AREA_PINNED */
	struct page **pages;
	unsigned long nr_pages, nr_pinned;
	bool by_hand;		/* its page table entries are ours to clear */
};

int nvb_pin_stage(struct nvb_staging *staging, struct nvb_worker *worker, struct nvb_pin *core,
		  u64 size);
void nvb_pin_unstage(struct nvb_staging *staging);
void nvb_pin_release(struct nvb_pin *core);
int nvb_serve_ram(struct nvb_request *request);
int nvb_serve_pin(struct nvb_request *request);
int nvb_serve_pin_pages(struct nvb_request *request);
int nvb_serve_unpin(struct nvb_request *request);

#endif /* NVB_PIN_H */
