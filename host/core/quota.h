/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Memory that the driver has allocated for a VM, counted against its quotas. The
 * caller holds the state's lock.
 */
#ifndef NVB_CORE_QUOTA_H
#define NVB_CORE_QUOTA_H

#include "state.h"

/* One allocation. Whatever keeps that in use has a reference. */
struct nvb_debit {
	unsigned long refs;
	enum nvb_resource resource;	/* NVB_RES_VIDEO or NVB_RES_SYSTEM */
	u8 gpu;
	bool channel;			/* it counts as one of NVB_RES_CHANNELS too */
	long bytes;
};

bool nvb_charge_bytes(struct nvb_state *state, enum nvb_resource resource, u8 gpu, u64 bytes);
void nvb_uncharge_bytes(struct nvb_state *state, enum nvb_resource resource, u8 gpu, long bytes);
long nvb_video_room(const struct nvb_state *state, u8 gpu);
u64 nvb_table_bytes(u64 first, u64 last, bool sparse);
void nvb_debit_put(struct nvb_state *state, struct nvb_debit *debit);

#endif /* NVB_CORE_QUOTA_H */
