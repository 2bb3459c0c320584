// SPDX-License-Identifier: GPL-2.0
/* Opens and closes the driver's files for a guest. */
#include "module.h"

#include <linux/cred.h>
#include <linux/slab.h>

#include "file.h"
#include "memory/extent.h"
#include "memory/window.h"
#include "request.h"
#include "vm.h"
#include "worker/worker.h"

/* Far more than a guest has opened and not yet used. */
#define SPARE_FILES	1024
#define SPARE_PROCESSES	16

static long room_for(const struct nvb_vm *vm, enum nvb_resource resource)
{
	return READ_ONCE(vm->state.limit[resource]) - nvb_held(&vm->state, resource);
}

/* After the VM's files or its limits have changed. Of two at once, the next one mends it. */
void nvb_update_hints(struct nvb_vm *vm)
{
	struct nvb_window *window = vm->windows[NVB_WINDOW_MEMORY];
	u32 hints = vm->driver.uvm ? NVB_HINT_UVM : 0;

	if (room_for(vm, NVB_RES_FILES) > SPARE_FILES)
		hints |= NVB_HINT_FILES;
	if (room_for(vm, NVB_RES_PROCESSES) > SPARE_PROCESSES)
		hints |= NVB_HINT_PROCESSES;
	if (window)
		WRITE_ONCE(window->header->hints, hints);
}

int nvb_serve_open(struct nvb_request *request)
{
	struct nvb_connection *connection = request->connection;
	struct nvb_vm *vm = connection->vm;
	u64 minor = request->header.arg;
	struct nvb_open_file *file;
	struct file *node;
	int err = -ENOMEM;

	node = minor <= NVB_MINOR_UVM ? nvb_driver_node(&vm->driver, minor) : NULL;
	if (!node) {
		request->reason = "the VM has no such device";
		return -ENODEV;
	}
	if (!nvb_charge(&vm->state, NVB_RES_FILES, 1)) {
		request->reason = "the VM is at its max_files";
		nvb_vm_warn(vm, "refused an open: %s\n", request->reason);
		return -ENFILE;
	}
	file = kzalloc(sizeof(*file), GFP_KERNEL_ACCOUNT);
	if (!file)
		goto uncharge;
	/* Never O_NONBLOCK: with it, the driver's poll would not wake anybody. */
	file->file = dentry_open(&node->f_path, O_RDWR | O_LARGEFILE, current_cred());
	if (IS_ERR(file->file)) {
		err = PTR_ERR(file->file);
		goto free;
	}
	file->connection = connection;
	mutex_init(&file->lock);
	INIT_LIST_HEAD(&file->extents);
	nvb_watch_init(&file->watch);
	nvb_worker_allow_gpu(request->thread->worker, minor);
	request->reply.header.target = nvb_file_add(&connection->peer, &file->core, minor);
	nvb_update_hints(vm);
	return 0;

free:
	kfree(file);
uncharge:
	nvb_uncharge(&vm->state, NVB_RES_FILES, 1);
	return err;
}

int nvb_serve_close(struct nvb_request *request)
{
	return nvb_file_remove(&request->connection->peer, request->header.target,
			       &request->garbage);
}

/* For a file that is garbage. Its extents go first, since their VMAs hold it. */
void nvb_file_close(struct nvb_file *core, struct nvb_garbage *garbage)
{
	struct nvb_open_file *file = nvb_open_file(core);

	nvb_watch_stop(file);
	nvb_extents_release(file, garbage);
	nvb_fput(file->file);
	nvb_uncharge(&file->connection->vm->state, NVB_RES_FILES, 1);
	nvb_update_hints(file->connection->vm);
	nvb_file_destroy(core);
	kfree(file);
}
