/* SPDX-License-Identifier: GPL-2.0 */
/* Tells the operator what guests ask for: by the tracepoint, the log and counters. */
#ifndef NVB_AUDIT_H
#define NVB_AUDIT_H

#include <linux/spinlock.h>
#include <linux/types.h>

/* With the longest names, this many lines fill a configfs file. */
#define NVB_COUNTED_CALLS	30

struct nvb_call;
struct nvb_request;
struct nvb_vm;

struct nvb_audit_record {
	const char *vm, *kind, *name, *verdict, *reason;
	u32 pid, number, client, real_client, object, status;
	int result;
	u64 ns;
};

/* The first calls to be refused are counted one by one. */
struct nvb_refusals {
	spinlock_t lock;	/* guards the rest */
	struct nvb_refused_call {
		const char *kind, *name;
		u32 number;
		u64 count;
	} calls[NVB_COUNTED_CALLS];
	u64 others, total;
};

void nvb_audit_refusal(struct nvb_vm *vm, const struct nvb_call *call);
void nvb_audit_failure(const struct nvb_request *request);
int nvb_refusals_print(struct nvb_refusals *refusals, char *page);
void nvb_audit_request(const struct nvb_request *request, u64 ns);

#endif /* NVB_AUDIT_H */
