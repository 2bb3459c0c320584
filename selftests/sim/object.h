/* SPDX-License-Identifier: GPL-2.0 */
/* Clients, their trees of objects, and the classes of those objects. All is under nvsim_lock. */
#ifndef NVSIM_OBJECT_H
#define NVSIM_OBJECT_H

#include <linux/mutex.h>
#include <linux/xarray.h>

#include "nvidia.h"
#include "share.h"

#include <class/cl2080_notification.h>

struct nvsim_file;
struct nvsim_gpu;
struct nvsim_object;

/* Classes that behave alike, as parents or as the target of a control. */
enum nvsim_kind {
	NVSIM_ROOT,
	NVSIM_DEVICE,
	NVSIM_SUBDEVICE,
	NVSIM_MEMORY,
	NVSIM_VA_SPACE,
	NVSIM_GROUP,
	NVSIM_CHANNEL,
	NVSIM_ENGINE,
	NVSIM_EVENT,
	NVSIM_DISPLAY,
	NVSIM_DEBUGGER,
	NVSIM_CONFIDENTIAL,
	NVSIM_OTHER,
};

#define NVSIM_PARAMS_REQUIRED	BIT(0)
#define NVSIM_ONE_PER_PARENT	BIT(1)
#define NVSIM_CAN_DUP		BIT(2)

struct nvsim_class {
	u32 id;
	enum nvsim_kind kind;
	unsigned int parents;		/* a bit for each kind */
	unsigned int flags;
	size_t params_size;
	/* Gives an NV_STATUS. @params is NULL if they are optional and absent. */
	u32 (*construct)(struct nvsim_object *object, void *params);
	void (*destruct)(struct nvsim_object *object);
};

struct nvsim_object {
	NvHandle handle;
	const struct nvsim_class *class;
	struct nvsim_client *client;
	struct nvsim_object *parent;
	struct list_head children, sibling;
	struct nvsim_gpu *gpu;		/* NULL outside any device */
	struct nvsim_share_list *share;	/* NULL while it inherits its parent's */
	struct nvsim_memory *memory;	/* NULL unless the object is or has memory */
	struct list_head mappings;
	bool duplicate;
	union {
		u8 *notifier_actions;		/* NVSIM_SUBDEVICE */
		u32 engine_type;		/* NVSIM_GROUP, NVSIM_ENGINE */
		struct nvsim_channel *channel;	/* NVSIM_CHANNEL */
		struct nvsim_event *event;	/* NVSIM_EVENT */
	};
};

struct nvsim_client {
	struct nvsim_object root;
	struct xarray objects;
	u32 next_handle;
	struct nvsim_file *file;	/* the only one that may use it */
	struct nvsim_identity owner;
	struct pid *thread;		/* process lists name the thread that made it */
};

extern struct mutex nvsim_lock;
extern struct xarray nvsim_clients;

const struct nvsim_class *nvsim_class(u32 id);
u32 nvsim_list_classes(u32 *ids, u32 room);

struct nvsim_object *nvsim_object(struct nvsim_client *client, NvHandle handle);
struct nvsim_object *nvsim_object_of_kind(struct nvsim_client *client, NvHandle handle,
					  enum nvsim_kind kind);
NV_STATUS nvsim_find_client(NvHandle handle, struct nvsim_client **client);
NV_STATUS nvsim_find(NvHandle client, NvHandle handle, struct nvsim_object **object);
NV_STATUS nvsim_find_owned(struct nvsim_file *file, NvHandle client, NvHandle handle,
			   struct nvsim_object **object);

NV_STATUS nvsim_alloc(struct nvsim_file *file, NvHandle client, NvHandle parent, NvHandle *handle,
		      u32 class_id, void *params, struct nvsim_object **object);
NV_STATUS nvsim_alloc_from_user(struct nvsim_file *file, NVOS21_PARAMETERS *args,
				const void __user *rights);
NV_STATUS nvsim_copy_object(struct nvsim_client *client, NvHandle parent, NvHandle *handle,
			    const struct nvsim_class *class, struct nvsim_memory *memory);
NV_STATUS nvsim_dup(struct nvsim_file *file, NVOS55_PARAMETERS *args);
void nvsim_destroy(struct nvsim_object *object);
NV_STATUS nvsim_free(struct nvsim_file *file, NvHandle client, NvHandle handle);
void nvsim_free_clients(struct nvsim_file *file);
void nvsim_free_devices(struct nvsim_gpu *gpu);

#endif
