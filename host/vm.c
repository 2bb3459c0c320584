// SPDX-License-Identifier: GPL-2.0
/* An enabled VM: how it comes to be, and the order in which it goes. */
#include "module.h"

#include <linux/file.h>
#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/module.h>
#include <linux/random.h>
#include <linux/slab.h>

#include "file.h"
#include "memory/window.h"
#include "record.h"
#include "transport/connection.h"
#include "vm.h"

#define DISABLE_TIMEOUT		(10 * HZ)

/* All that are not yet released, enabled or not. */
static LIST_HEAD(vms);
static DEFINE_MUTEX(vms_lock);

/* Writes why something failed into NVB_ERROR_SIZE bytes, and returns @code. */
int nvb_error(char *error, int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(error, NVB_ERROR_SIZE, format, args);
	va_end(args);
	return code;
}

static long held(const struct nvb_vm *vm)
{
	long sum = 0;
	int i;

	for (i = 0; i < NVB_RES_COUNT; i++)
		sum += i < NVB_RES_VIDEO ? nvb_held(&vm->state, i) : !!nvb_held(&vm->state, i);
	return sum;
}

long nvb_vms_held(void)
{
	const struct nvb_vm *vm;
	long sum = 0;

	mutex_lock(&vms_lock);
	list_for_each_entry(vm, &vms, node)
		sum += 1 + held(vm);
	mutex_unlock(&vms_lock);
	return sum;
}

static void release(struct work_struct *work)
{
	struct nvb_vm *vm = container_of(work, struct nvb_vm, release_work);
	int i;

	if (vm->wq)
		destroy_workqueue(vm->wq);
	if (vm->loan_wq)
		destroy_workqueue(vm->loan_wq);
	nvb_record_vm_gone(vm);
	WARN_ON_ONCE(held(vm));
	for (i = 0; i < NVB_WINDOW_COUNT; i++)
		if (vm->windows[i])
			nvb_window_put(vm->windows[i]);
	nvb_driver_close(&vm->driver);
	if (vm->ram)
		nvb_fput(vm->ram);
	ida_destroy(&vm->rings);
	nvb_log_destroy(vm);
	nvb_share_destroy(&vm->share);

	/* Unloading waits for this work item, so it is safe to allow it now. */
	module_put(THIS_MODULE);
	mutex_lock(&vms_lock);
	list_del(&vm->node);
	if (vm->released)
		complete(vm->released);
	mutex_unlock(&vms_lock);
	kfree(vm);
}

static void schedule_release(struct kref *kref)
{
	queue_work(nvb_wq, &container_of(kref, struct nvb_vm, kref)->release_work);
}

void nvb_vm_put(struct nvb_vm *vm)
{
	kref_put(&vm->kref, schedule_release);
}

/* Finds an enabled VM by @name, or else by @cid. */
static struct nvb_vm *get_vm(const char *name, u32 cid)
{
	struct nvb_vm *vm, *found = NULL;

	mutex_lock(&vms_lock);
	list_for_each_entry(vm, &vms, node) {
		if ((name ? !strcmp(vm->name, name) : vm->config.cid == cid) &&
		    READ_ONCE(vm->enabled) && kref_get_unless_zero(&vm->kref)) {
			found = vm;
			break;
		}
	}
	mutex_unlock(&vms_lock);
	return found;
}

struct nvb_vm *nvb_vm_get_by_cid(u32 cid)
{
	return cid ? get_vm(NULL, cid) : NULL;
}

struct nvb_vm *nvb_vm_get_by_name(const char *name)
{
	return get_vm(name, 0);
}

void nvb_vm_set_ram(struct nvb_vm *vm, struct file *ram)
{
	if (ram)
		get_file(ram);
	spin_lock(&vm->lock);
	swap(vm->ram, ram);
	spin_unlock(&vm->lock);
	if (ram)
		fput(ram);
}

struct file *nvb_vm_get_ram(struct nvb_vm *vm)
{
	struct file *ram;

	spin_lock(&vm->lock);
	ram = vm->ram ? get_file(vm->ram) : NULL;
	spin_unlock(&vm->lock);
	return ram;
}

/* @vm is NULL for one that is not enabled, whose GPUs are not known. */
long nvb_vm_default_limit(const struct nvb_vm *vm, enum nvb_resource resource)
{
	long ram = totalram_pages() << PAGE_SHIFT;

	if (resource == NVB_RES_SYSTEM)
		return round_down(ram / 4, SZ_1M);
	if (resource == NVB_RES_MANAGED)
		return round_down(ram / 2, SZ_1M);
	if (resource == NVB_RES_BAR && vm && vm->driver.least_bar)
		return vm->driver.least_bar / 2;
	return nvb_default_limit(resource);
}

void nvb_vm_set_limit(struct nvb_vm *vm, enum nvb_resource resource, long limit)
{
	nvb_set_limit(&vm->state, resource,
		      limit == NVB_DEFAULT_LIMIT ? nvb_vm_default_limit(vm, resource) : limit);
	nvb_update_hints(vm);
}

static struct nvb_vm *create(const char *name, const struct nvb_vm_config *config,
			     struct file *cgroup)
{
	struct nvb_vm *vm = kzalloc(sizeof(*vm), GFP_KERNEL);

	if (!vm)
		return NULL;
	kref_init(&vm->kref);
	strscpy(vm->name, name, sizeof(vm->name));
	vm->config = *config;
	nvb_state_init(&vm->state);
	vm->state.identity = config->identity;
	vm->state.listed_only = config->listed_only;
	vm->state.caps = config->caps;
	nvb_share_init(&vm->share, cgroup);
	nvb_log_init(vm);
	get_random_bytes(vm->key, sizeof(vm->key));
	ida_init(&vm->rings);
	init_waitqueue_head(&vm->wait);
	spin_lock_init(&vm->owner_budget.lock);
	spin_lock_init(&vm->shared_budget.lock);
	spin_lock_init(&vm->ring_budget.lock);
	spin_lock_init(&vm->refusals.lock);
	spin_lock_init(&vm->lock);
	INIT_LIST_HEAD(&vm->connections);
	ratelimit_default_init(&vm->ratelimit);
	/* Its own line would name no VM, and vm->refusals counts what it drops. */
	ratelimit_set_flags(&vm->ratelimit, RATELIMIT_MSG_ON_RELEASE);
	INIT_WORK(&vm->release_work, release);

	__module_get(THIS_MODULE);
	mutex_lock(&vms_lock);
	list_add_tail(&vm->node, &vms);
	mutex_unlock(&vms_lock);
	return vm;
}

static int make_windows(struct nvb_vm *vm, char *error)
{
	u64 *size = &vm->config.window_size;
	int kind;

	if (!*size)
		*size = clamp_t(u64, roundup_pow_of_two(vm->driver.bar_size + NVB_WINDOW_RESERVED),
				NVB_DEFAULT_WINDOW_SIZE, NVB_MAX_WINDOW_SIZE);
	for (kind = 0; kind < NVB_WINDOW_COUNT; kind++) {
		struct nvb_window *window = nvb_window_create(vm, kind);

		if (IS_ERR(window))
			return nvb_error(error, PTR_ERR(window), "cannot make a window (%pe)",
					 window);
		vm->windows[kind] = window;
	}
	nvb_update_hints(vm);
	return 0;
}

/* Lets connections in, unless another VM has the same identity. */
static int publish(struct nvb_vm *vm, char *error)
{
	const struct nvb_vm *other;
	int err = 0;

	mutex_lock(&vms_lock);
	list_for_each_entry(other, &vms, node) {
		if (!READ_ONCE(other->enabled))
			continue;
		if (vm->config.cid && other->config.cid == vm->config.cid)
			err = nvb_error(error, -EADDRINUSE, "CID %u belongs to VM %s",
					vm->config.cid, other->name);
		else if (other->config.uid == vm->config.uid)
			err = nvb_error(error, -EADDRINUSE, "uid %u belongs to VM %s",
					vm->config.uid, other->name);
	}
	spin_lock(&vm->lock);
	WRITE_ONCE(vm->enabled, !err);
	spin_unlock(&vm->lock);
	mutex_unlock(&vms_lock);
	return err;
}

static int start(struct nvb_vm *vm, const long *limits, char *error)
{
	int i, err;

	if (vm->config.cid && !nvb_vsock_listening())
		return nvb_error(error, -EAFNOSUPPORT,
				 "this kernel has no vsock; load vhost_vsock, then nvbroker again");
	vm->wq = alloc_workqueue("nvbroker-%u", WQ_UNBOUND, 512, vm->config.id);
	vm->loan_wq = alloc_workqueue("nvbroker-loan-%u", WQ_UNBOUND, 0, vm->config.id);
	if (!vm->wq || !vm->loan_wq)
		return -ENOMEM;
	err = nvb_driver_open(vm, error);
	if (err)
		return err;
	vm->state.profile = vm->driver.profile;
	strscpy(vm->state.driver_version, vm->driver.version, sizeof(vm->state.driver_version));
	for (i = 0; i < NVB_RES_COUNT; i++)
		nvb_vm_set_limit(vm, i, limits[i]);

	err = make_windows(vm, error) ?: publish(vm, error);
	if (!err && vm->config.socket[0])
		err = nvb_listen_unix(vm, error);
	return err;
}

/* On failure @error says why, unless the errno says it all. */
struct nvb_vm *nvb_vm_enable(const char *name, const struct nvb_vm_config *config,
			     const long *limits, struct file *ram, struct file *cgroup,
			     char *error)
{
	struct nvb_vm *vm = create(name, config, cgroup);
	int err;

	if (!vm)
		return ERR_PTR(-ENOMEM);
	nvb_vm_set_ram(vm, ram);
	err = start(vm, limits, error);
	if (err) {
		nvb_vm_disable(vm);
		return ERR_PTR(err);
	}
	return vm;
}

/*
 * First the guest loses its way in and its pages, which never blocks for long.
 * Then each connection clears up after itself, and the last lets the VM go.
 */
void nvb_vm_disable(struct nvb_vm *vm)
{
	DECLARE_COMPLETION_ONSTACK(released);
	struct nvb_connection *connection;
	int i;

	nvb_listener_stop(&vm->listener);
	spin_lock(&vm->lock);
	WRITE_ONCE(vm->enabled, false);
	list_for_each_entry(connection, &vm->connections, node)
		nvb_connection_abort(connection);
	spin_unlock(&vm->lock);
	for (i = 0; i < NVB_WINDOW_COUNT; i++)
		if (vm->windows[i])
			nvb_window_close(vm->windows[i]);

	mutex_lock(&vms_lock);
	vm->released = &released;
	mutex_unlock(&vms_lock);
	nvb_vm_put(vm);
	wait_for_completion_killable_timeout(&released, DISABLE_TIMEOUT);

	/* If it is still listed, a driver call hangs. It must forget our stack. */
	mutex_lock(&vms_lock);
	list_for_each_entry(vm, &vms, node) {
		if (vm->released == &released) {
			pr_warn("%s: a driver call has not returned; the clean-up will follow it\n",
				vm->name);
			vm->released = NULL;
		}
	}
	mutex_unlock(&vms_lock);
}
