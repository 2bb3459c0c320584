/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A model of the driver's clients and objects, at its least forgiving: it checks
 * no client's owner, and gives the lowest free handle to the next caller. Its
 * handles are the very numbers that the core gives out as virtual ones.
 */
#ifndef NVB_KUNIT_MODEL_H
#define NVB_KUNIT_MODEL_H

#include "calls.h"

#define MODEL_FIRST_CLIENT	0xc1d00001
#define MODEL_CLIENTS		64
#define MODEL_OBJECTS		8	/* a client's objects are 1 and up, below this */

struct model_client {
	struct guest *guest;		/* NULL if the handle is free */
	u32 file;
	u32 serial;			/* tells clients with one handle apart */
	u32 virtual;			/* what the guest was told; 0 until then */
	u32 parents[MODEL_OBJECTS];	/* 0 if there is no such object */
};

struct model {
	struct model_client clients[MODEL_CLIENTS];
	u32 last_serial;
	unsigned int reused;		/* handles that went from one VM to another */
	const struct vm *last_vm[MODEL_CLIENTS];
};

#define model_for_each_client(client, model)						\
	for (client = (model)->clients; client < (model)->clients + MODEL_CLIENTS; client++)

struct model_client *model_find(struct model *model, u32 real);
unsigned int model_count_objects(const struct model_client *client);
u32 model_call(struct model *model, struct op *op);
void model_close(struct model *model, const struct nvb_file *file);

#endif /* NVB_KUNIT_MODEL_H */
