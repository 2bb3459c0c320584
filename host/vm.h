/* SPDX-License-Identifier: GPL-2.0 */
/* An enabled VM. */
#ifndef NVB_VM_H
#define NVB_VM_H

#include <linux/completion.h>
#include <linux/idr.h>
#include <linux/kref.h>
#include <linux/ratelimit.h>
#include <linux/un.h>
#include <linux/wait.h>

#include "audit.h"
#include "core/state.h"
#include "driver.h"
#include "gpus.h"
#include "log.h"
#include "share.h"
#include "transport/listener.h"

#define NVB_MAX_VMS	4096
#define NVB_NAME_SIZE	49
#define NVB_ERROR_SIZE	384

#define NVB_DEFAULT_LIMIT	(-1L)

struct nvb_vm_config {
	u32 id;
	u32 cid;
	u32 uid;
	char socket[UNIX_PATH_MAX];
	bool identity;
	bool listed_only;
	u8 caps;
	u64 window_size;
	char gpu[NVB_GPU_CHOICE_SIZE];
};

/* Bounds the requests that one transport has in flight. */
struct nvb_budget {
	spinlock_t lock;	/* guards both counts */
	unsigned int requests;
	size_t bytes;
};

struct nvb_vm {
	struct kref kref;
	struct list_head node;		/* the lock of the list of VMs */
	char name[NVB_NAME_SIZE];
	struct nvb_vm_config config;	/* fixed */
	struct nvb_driver driver;
	struct nvb_state state;
	struct nvb_share share;
	struct nvb_log log;
	struct nvb_window *windows[NVB_WINDOW_COUNT];
	u8 key[16];			/* in their headers */
	struct ida rings;
	struct nvb_listener listener;	/* if it has a Unix socket */

	/* Its own, so that what it blocks holds up no other VM. */
	struct workqueue_struct *wq;
	/* For nvb_borrow(), whose callers hold locks that items on @wq wait for. */
	struct workqueue_struct *loan_wq;
	/* For all its waits on the core, the budget and the windows' owner. */
	wait_queue_head_t wait;
	/* The windows' owner is the guest's kernel, which no other connection may starve. */
	struct nvb_budget ring_budget, owner_budget, shared_budget;

	spinlock_t lock;		/* guards the next four */
	bool enabled;
	struct list_head connections;
	struct nvb_connection *window_owner;
	struct file *ram;

	atomic64_t requests, doorbells;
	atomic64_t calls, call_ns;	/* ioctls, and the time that serving them took */
	struct nvb_refusals refusals;
	struct ratelimit_state ratelimit;
	struct work_struct release_work;
	struct completion *released;	/* the lock of the list of VMs */
};

struct nvb_vm *nvb_vm_enable(const char *name, const struct nvb_vm_config *config,
			     const long *limits, struct file *ram, struct file *cgroup,
			     char *error);
void nvb_vm_disable(struct nvb_vm *vm);
struct nvb_vm *nvb_vm_get_by_cid(u32 cid);
struct nvb_vm *nvb_vm_get_by_name(const char *name);
void nvb_vm_put(struct nvb_vm *vm);
void nvb_vm_set_ram(struct nvb_vm *vm, struct file *ram);
struct file *nvb_vm_get_ram(struct nvb_vm *vm);
long nvb_vm_default_limit(const struct nvb_vm *vm, enum nvb_resource resource);
void nvb_vm_set_limit(struct nvb_vm *vm, enum nvb_resource resource, long limit);
long nvb_vms_held(void);

__printf(3, 4) int nvb_error(char *error, int code, const char *format, ...);

/* For anything that a guest can cause. */
#define nvb_vm_warn(vm, format, ...)						\
	({									\
		struct nvb_vm *__vm = (vm);					\
										\
		if (__ratelimit(&__vm->ratelimit))				\
			pr_warn("%s: " format, __vm->name, ##__VA_ARGS__);	\
	})

static inline void nvb_vm_wake(struct nvb_vm *vm)
{
	if (wq_has_sleeper(&vm->wait))
		wake_up_all(&vm->wait);
}

#endif /* NVB_VM_H */
