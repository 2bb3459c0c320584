/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A site is one member of one driver call, for tables of tests. All numbers and
 * offsets come from NVIDIA's headers, and none from the broker's profile.
 */
#ifndef SELFTESTS_SITE_H
#define SELFTESTS_SITE_H

#include "rogue.h"

#include <nv-ioctl-numa.h>

#include <alloc/alloc_channel.h>
#include <class/cl003e.h>
#include <class/cl0040.h>
#include <class/cl0071.h>
#include <class/cl00fd.h>
#include <class/cl503b.h>
#include <class/cl50a0.h>
#include <class/cl83de.h>
#include <class/cl90f1.h>
#include <class/cla06c.h>
#include <class/clc46f.h>
#include <class/clc56f.h>
#include <class/clc86f.h>
#include <class/clcb33.h>
#include <ctrl/ctrl0000/ctrl0000client.h>
#include <ctrl/ctrl0000/ctrl0000gpuacct.h>
#include <ctrl/ctrl0041.h>
#include <ctrl/ctrl0080.h>
#include <ctrl/ctrl00fd.h>
#include <ctrl/ctrl2080.h>
#include <ctrl/ctrl83de.h>

/* In a site's other members these stand for the rogue's client, a new handle and a new pin. */
#define SELF	0x5e1f5e1f
#define FRESH	0x5e1f5e20
#define PINNED	0x5e1f5e21

enum site_kind { SITE_ESCAPE, SITE_GPU_ESCAPE, SITE_UVM, SITE_CONTROL, SITE_CLASS };

struct site {
	const char *name;
	enum site_kind kind;
	__u32 number;
	const void *start;	/* the structure, before a test changes the member */
	__u32 size, offset, width;
	int status_at;		/* of a UVM call */
};

/* What follows the member initialises the rest of the structure. */
#define SITE(kind, number, name, type, status_at, member, ...) {			\
	name " " #member, kind, number, &(const type) { __VA_ARGS__ }, sizeof(type),	\
	offsetof(type, member), sizeof(((type *)0)->member), status_at }

#define ESCAPE(name, type, ...) SITE(SITE_ESCAPE, NV_ESC_##name, #name, type, 0, __VA_ARGS__)
#define GPU_ESCAPE(name, type, ...) \
	SITE(SITE_GPU_ESCAPE, NV_ESC_##name, #name, type, 0, __VA_ARGS__)
#define UVM(name, ...) SITE(SITE_UVM, UVM_##name, #name, UVM_##name##_PARAMS, \
			    offsetof(UVM_##name##_PARAMS, rmStatus), __VA_ARGS__)
#define CLASS(class, type, ...) SITE(SITE_CLASS, class, #class, type, 0, __VA_ARGS__)
#define CONTROL_OF(command, type, ...) SITE(SITE_CONTROL, command, #command, type, 0, __VA_ARGS__)
#define CONTROL(class, name, ...) SITE(SITE_CONTROL, NV##class##_CTRL_CMD_##name, #name, \
				       NV##class##_CTRL_##name##_PARAMS, 0, __VA_ARGS__)
#define HEAP(function_, member, ...) \
	ESCAPE(RM_VID_HEAP_CONTROL, NVOS32_PARAMETERS, member, .hRoot = SELF, \
	       .hObjectParent = SELF, .function = NVOS32_FUNCTION_##function_, __VA_ARGS__)

#define for_each_row(row, table) \
	for (__typeof__(&(table)[0]) row = (table); row < (table) + ARRAY_SIZE(table); row++)

/*
 * Builds the site's call, and returns the member. Controls go to the client and
 * classes under it, so that the driver turns most down and leaves them as they
 * came. Returns NULL if the call needs a GPU's node and the rogue has none.
 */
void *site_call(struct call *call, struct rogue *rogue, const struct site *site);

/* The same place as @member, in the driver's copy of @call. */
static inline void *site_seen(void *seen, const struct call *call, const void *member)
{
	return (char *)seen + ((const char *)member - (const char *)call->data);
}

#endif
