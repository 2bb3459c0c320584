// SPDX-License-Identifier: GPL-2.0
/*
 * A VM's hold on the NVIDIA driver: its device files, its GPUs and its profile.
 * The driver is reached through its file operations alone.
 */
#include "module.h"

#include <linux/file.h>
#include <linux/mman.h>
#include <linux/sched/mm.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "../common/nvidia.h"
#include "loader.h"
#include "vm.h"
#include "worker/worker.h"

/* This comes before any profile can be chosen. No driver has changed it. */
struct nv_version {
	u32 mode;
	u32 reply;
	char text[64];
};

static_assert(sizeof(struct nv_version) == 72);

/* Closes a file. A kernel thread waits for its release; others finish it in user mode. */
void nvb_fput(struct file *file)
{
	if (current->flags & PF_KTHREAD)
		__fput_sync(file);
	else
		fput(file);
}

struct own_call {
	struct file *file;
	unsigned int cmd;	/* 0 to read */
	void *data;
	size_t size;
};

static long make_own_call(void *argument)
{
	void __user *scratch = (void __user *)NVB_AREA_SCRATCH;
	struct own_call *call = argument;
	loff_t position = 0;
	long result;

	if (copy_to_user(scratch, call->data, call->size))
		return -EFAULT;
	if (call->cmd)
		result = call->file->f_op->unlocked_ioctl(call->file, call->cmd, NVB_AREA_SCRATCH);
	else
		result = call->file->f_op->read(call->file, scratch, call->size, &position);
	return copy_from_user(call->data, scratch, call->size) ? -EFAULT : result;
}

static int call_in_scratch(struct nvb_driver *driver, struct own_call *call)
{
	int result;

	mutex_lock(&driver->lock);
	result = nvb_borrow(container_of(driver, struct nvb_vm, driver), driver->mm,
			    make_own_call, call);
	mutex_unlock(&driver->lock);
	return result;
}

/* An ioctl of the broker's own. The driver sees @data, a page at most, at NVB_AREA_SCRATCH. */
int nvb_driver_call(struct nvb_driver *driver, struct file *file, unsigned int cmd, void *data,
		    size_t size)
{
	return call_in_scratch(driver, &(struct own_call){ file, cmd, data, size });
}

/* Reads the start of one of the driver's files in /proc. Only a lack of memory is a failure. */
int nvb_driver_read(struct nvb_driver *driver, const char *path, char *text, size_t size)
{
	struct file *file = filp_open(path, O_RDONLY, 0);
	loff_t position = 0;
	int result;

	if (IS_ERR(file))
		return PTR_ERR(file) == -ENOMEM ? -ENOMEM : 0;
	/* NVIDIA's file reads only into user memory; one with read_iter needs no worker. */
	if (file->f_op->read)
		result = call_in_scratch(driver, &(struct own_call){ file, 0, text, size });
	else
		result = kernel_read(file, text, size, &position);
	fput(file);
	return result == -ENOMEM ? result : 0;
}

static long map_own_scratch(void *unused)
{
	return nvb_map_scratch(NVB_AREA_SCRATCH, PAGE_SIZE);
}

/* This also shows at once whether workers can be started at all. */
static int get_address_space(struct nvb_vm *vm, char *error)
{
	enum nvb_start_step failed;
	struct nvb_worker *worker = nvb_worker_start(vm, NULL, &failed);

	if (IS_ERR(worker) && failed == NVB_START_CGROUP)
		return nvb_error(error, PTR_ERR(worker),
				 "a worker cannot join the cgroup (%pe); name one that exists and has no cgroups below it",
				 worker);
	if (IS_ERR(worker))
		return nvb_error(error, PTR_ERR(worker),
				 "cannot start the worker %s (%pe); install it, or set the module's worker parameter",
				 nvb_worker_path, worker);
	nvb_share_note_memcg(&vm->share, worker->mm);
	if (mmget_not_zero(worker->mm))
		vm->driver.mm = worker->mm;
	nvb_worker_kill(worker);
	wait_for_completion(&worker->exited);
	nvb_worker_put(worker);
	if (!vm->driver.mm || nvb_borrow(vm, vm->driver.mm, map_own_scratch, NULL))
		return nvb_error(error, -ENOMEM, "cannot set up a worker's address space");
	return 0;
}

/* @device is 0 if any character device will do. */
int nvb_open_node(const char *path, dev_t device, struct file **result, char *error)
{
	struct file *file = filp_open(path, O_RDWR, 0);
	const struct inode *inode;

	if (IS_ERR(file))
		return nvb_error(error, PTR_ERR(file),
				 "cannot open %s (%pe); load the NVIDIA driver and make its device nodes",
				 path, file);
	inode = file_inode(file);
	if (!S_ISCHR(inode->i_mode) || (device && inode->i_rdev != device) ||
	    !file->f_op->unlocked_ioctl) {
		fput(file);
		return nvb_error(error, -ENODEV, "%s is not the NVIDIA driver's device", path);
	}
	*result = file;
	return 0;
}

static int ask_version(struct nvb_driver *driver, char *version, char *error)
{
	struct nv_version query = { .mode = NV_VERSION_QUERY };
	int err;

	err = nvb_driver_call(driver, driver->control,
			      NV_ESCAPE(NV_ESC_CHECK_VERSION_STR, sizeof(query)), &query,
			      sizeof(query));
	if (err)
		return nvb_error(error, err, "the driver does not tell its version (%pe)",
				 ERR_PTR(err));
	strscpy_pad(version, query.text, sizeof(driver->version));
	return 0;
}

static int get_profile(const char *version, const struct nvb_profile **profile, char *error)
{
	char known[NVB_ERROR_SIZE - 128] = "";

	*profile = nvb_profile_get(version);
	if (*profile)
		return 0;
	if (nvb_profiles_print(known, sizeof(known) - 3, ", ") == sizeof(known) - 4)
		strscpy(strrchr(known, ' '), " ...", 5);
	return nvb_error(error, -EPROTONOSUPPORT,
			 "driver %s has no ABI profile (known: %s); make one with 'nvbroker profile generate', and load it",
			 version, known);
}

/* Is it still the driver that the VM was enabled with? */
int nvb_driver_check_version(struct nvb_driver *driver, char *error)
{
	char version[sizeof(driver->version)];
	const struct nvb_profile *profile;
	int err = ask_version(driver, version, error);

	if (err || !strcmp(version, driver->version))
		return err;
	err = get_profile(version, &profile, error);
	nvb_profile_put(profile);
	return err ?: nvb_error(error, -ESTALE,
				"the driver changed from %s to %s; add the VM again",
				driver->version, version);
}

/* Its major is dynamic, so a stale node could lead a guest's calls to another driver. */
static int open_uvm(struct nvb_driver *driver, char *error)
{
	static const char path[] = "/dev/nvidia-uvm";
	int err = nvb_open_node(path, 0, &driver->uvm, error);

	/* To UVM this call means nothing, and it succeeds. */
	if (err || !driver->uvm->f_op->unlocked_ioctl(driver->uvm, UVM_DEINITIALIZE, 0))
		return err;
	fput(driver->uvm);
	driver->uvm = NULL;
	return nvb_error(error, -ENODEV, "%s is not the NVIDIA driver's device", path);
}

/* Whether it fails or not, nvb_driver_close() undoes it. */
int nvb_driver_open(struct nvb_vm *vm, char *error)
{
	struct nvb_driver *driver = &vm->driver;
	int err;

	mutex_init(&driver->lock);
	err = nvb_open_node("/dev/nvidiactl", MKDEV(NV_MAJOR, NVB_MINOR_CTL), &driver->control,
			    error) ?:
	      get_address_space(vm, error) ?:
	      ask_version(driver, driver->version, error) ?:
	      get_profile(driver->version, &driver->profile, error) ?:
	      nvb_gpus_open(vm, error);
	if (err)
		return err;
	err = open_uvm(driver, error);
	if (err == -ENOMEM)
		return err;
	if (err) {
		pr_warn("%s: CUDA will not work: %s\n", vm->name, error);
		error[0] = '\0';
	}
	return 0;
}

void nvb_driver_close(struct nvb_driver *driver)
{
	if (driver->uvm)
		nvb_fput(driver->uvm);
	while (driver->nr_gpus)
		nvb_fput(driver->gpu_files[--driver->nr_gpus]);
	if (driver->control)
		nvb_fput(driver->control);
	if (driver->mm)
		mmput(driver->mm);
	kvfree(driver->gpus);
	nvb_profile_put(driver->profile);
}

/* The VM's own file for one of the guest's nodes, or NULL if it has no such node. */
struct file *nvb_driver_node(const struct nvb_driver *driver, u32 minor)
{
	if (minor == NVB_MINOR_CTL)
		return driver->control;
	if (minor == NVB_MINOR_UVM)
		return driver->uvm;
	return minor < driver->nr_gpus ? driver->gpu_files[minor] : NULL;
}
