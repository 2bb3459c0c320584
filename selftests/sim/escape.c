// SPDX-License-Identifier: GPL-2.0
/*
 * Escapes, the ioctls of major 195. A wrong number, size or node is EINVAL; any other fault of a
 * resource-manager call is a status in its argument, and the ioctl returns 0.
 */
#include <linux/file.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "control.h"
#include "debugfs.h"
#include "escape.h"
#include "file.h"
#include "gpu.h"
#include "memory_classes.h"
#include "object.h"

#include <nv-ioctl-numa.h>
#include <nv-unix-nvos-params-wrappers.h>

#define MAX_TRANSFER_SIZE	SZ_16K

enum node { ANY_NODE, CONTROL_NODE, GPU_NODE };

struct escape {
	int (*handle)(struct nvsim_file *file, void *args, size_t size);
	size_t size;		/* 0 if the handler checks it */
	enum node node;
	bool locked;		/* runs under nvsim_lock, and so touches no user memory */
};

static u64 memory_block_size;	/* nvsim_lock */

static int card_info(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_card_info_t *card = args;
	size_t room = size / sizeof(*card);
	struct nvsim_gpu *gpu;

	memset(card, 0, room * sizeof(*card));
	if (room < nvsim_gpu_count)
		return -EINVAL;
	nvsim_for_each_gpu(gpu) {
		card->valid = NV_TRUE;
		card->pci_info.domain = pci_domain_nr(gpu->pdev->bus);
		card->pci_info.bus = gpu->pdev->bus->number;
		card->pci_info.slot = PCI_SLOT(gpu->pdev->devfn);
		card->pci_info.vendor_id = PCI_VENDOR_ID_NVIDIA;
		card->pci_info.device_id = NVSIM_PCI_DEVICE;
		card->gpu_id = gpu->id;
		card->interrupt_line = gpu->pdev->irq;
		card->reg_address = gpu->registers_base;
		card->reg_size = NVSIM_REGISTERS_SIZE;
		card->fb_address = gpu->video_base;
		card->fb_size = gpu->video_size;
		card->minor_number = gpu->minor;
		card++;
	}
	return 0;
}

static int check_version(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_rm_api_version_t *check = args;
	char version[sizeof(check->versionString)];
	size_t length;

	nvsim_version(version);
	check->reply = NV_RM_API_VERSION_REPLY_RECOGNIZED;
	if (check->cmd != NV_RM_API_VERSION_CMD_QUERY) {
		length = check->cmd == NV_RM_API_VERSION_CMD_RELAXED ? strcspn(version, ".") :
								       strlen(version);
		if (!memcmp(check->versionString, version, length + 1))
			return 0;
		pr_info_ratelimited("API mismatch: the client has %*pE, this module %s\n",
				    (int)strnlen(check->versionString, sizeof(version)),
				    check->versionString, version);
		check->versionString[sizeof(version) - 1] = '\0';
	}
	memcpy(check->versionString, version, strlen(version) + 1);
	return check->cmd == NV_RM_API_VERSION_CMD_QUERY ? 0 : -EINVAL;
}

/* Whoever calls first sets it for the whole machine, with no privilege. */
static int sys_params(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_sys_params_t *params = args;

	if (!memory_block_size)
		memory_block_size = params->memblock_size;
	return memory_block_size == params->memblock_size ? 0 : -EBUSY;
}

static int numa_info(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_numa_info_t *info = args;

	memset(info, 0, sizeof(*info));
	info->nid = NUMA_NO_NODE;
	info->status = NV_IOCTL_NUMA_STATUS_DISABLED;
	info->memblock_size = memory_block_size;
	return 0;
}

#if NVSIM_550
/* The real driver may finish an open with O_NONBLOCK later. Here it has always succeeded. */
static int wait_open_complete(struct nvsim_file *file, void *args, size_t size)
{
	memset(args, 0, size);
	return 0;
}
#endif

static int attach_gpus(struct nvsim_file *file, void *args, size_t size)
{
	size_t count = size / sizeof(u32), i;
	const u32 *ids = args;

	if (!count || size % sizeof(u32) || file->attached_count)
		return -EINVAL;
	for (i = 0; i < count; i++)
		if (ids[i] && !nvsim_gpu_by_id(ids[i]))
			return -EINVAL;

	file->attached_ids = kmemdup(ids, size, GFP_KERNEL);
	if (!file->attached_ids)
		return -ENOMEM;
	file->attached_count = count;
	for (i = 0; i < count; i++)
		if (ids[i])
			nvsim_gpu_get(nvsim_gpu_by_id(ids[i]));
	return 0;
}

static int register_fd(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_register_fd_t *params = args;
	struct nvsim_file *target;
	struct file *control;

	if (file->control)
		return -EINVAL;
	control = nvsim_fget(params->ctl_fd, true);
	if (!control)
		return -EINVAL;
	target = control->private_data;
	if (target == file || target->control) {
		fput(control);
		return -EINVAL;
	}
	file->control = control;
	return 0;
}

static int alloc_os_event(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_alloc_os_event_t *params = args;

	params->Status = nvsim_os_event_alloc(&file->events, params->hClient, params->fd);
	return 0;
}

static int free_os_event(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_free_os_event_t *params = args;

	params->Status = nvsim_os_event_free(params->hClient, params->fd);
	return 0;
}

static int get_event_data(struct nvsim_file *file, void *args, size_t size)
{
	NVOS41_PARAMETERS *params = args;

	params->status = nvsim_event_queue_pop(&file->events, nvsim_user(params->pEvent),
					       &params->MoreEvents);
	return 0;
}

static int rm_alloc(struct nvsim_file *file, void *args, size_t size)
{
	NVOS21_PARAMETERS *params = args;
	NVOS64_PARAMETERS *wide = args;
	NV_STATUS status;

	if (size != sizeof(*params) && size != sizeof(*wide))
		return -EINVAL;
	if (file->gpu && !nvsim_is_event_class(params->hClass))
		return -EINVAL;
	if (params->hClass == NV01_ROOT || params->hClass == NV01_ROOT_NON_PRIV)
		params->hClass = NV01_ROOT_CLIENT;

	status = nvsim_alloc_from_user(file, params,
				       size == sizeof(*wide) ? nvsim_user(wide->pRightsRequested) :
							       NULL);
	if (size == sizeof(*wide))
		wide->status = status;
	else
		params->status = status;
	nvsim_trace("alloc %#x as %#x under %#x: %#x", params->hClass, params->hObjectNew,
		    params->hObjectParent, status);
	return 0;
}

static int rm_free(struct nvsim_file *file, void *args, size_t size)
{
	NVOS00_PARAMETERS *params = args;

	params->status = nvsim_free(file, params->hRoot, params->hObjectOld);
	return 0;
}

static int rm_control(struct nvsim_file *file, void *args, size_t size)
{
	NVOS54_PARAMETERS *params = args;

	params->status = nvsim_control(file, params);
	nvsim_trace("control %#x of %u bytes on %#x: %#x", params->cmd, params->paramsSize,
		    params->hObject, params->status);
	return 0;
}

static int rm_dup(struct nvsim_file *file, void *args, size_t size)
{
	NVOS55_PARAMETERS *params = args;

	params->status = nvsim_dup(file, params);
	return 0;
}

static int rm_share(struct nvsim_file *file, void *args, size_t size)
{
	NVOS57_PARAMETERS *params = args;
	struct nvsim_object *object;

	params->status = nvsim_find_owned(file, params->hClient, params->hObject, &object) ?:
			 nvsim_share(object, &params->sharePolicy);
	return 0;
}

static int rm_alloc_memory(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_nvos02_parameters_with_fd *with_fd = args;

	return nvsim_alloc_memory(file, &with_fd->params, with_fd->fd);
}

static int rm_heap_control(struct nvsim_file *file, void *args, size_t size)
{
	NVOS32_PARAMETERS *params = args;

	params->status = nvsim_heap_control(file, params);
	return 0;
}

static int rm_map(struct nvsim_file *file, void *args, size_t size)
{
	nv_ioctl_nvos33_parameters_with_fd *with_fd = args;

	with_fd->params.status = nvsim_map(file, &with_fd->params, with_fd->fd);
	return 0;
}

static int rm_unmap(struct nvsim_file *file, void *args, size_t size)
{
	NVOS34_PARAMETERS *params = args;

	params->status = nvsim_unmap(file, params);
	return 0;
}

static int rm_update_mapping(struct nvsim_file *file, void *args, size_t size)
{
	NVOS56_PARAMETERS *params = args;

	params->status = nvsim_update_mapping(params);
	return 0;
}

#define LOCKED(handler, bytes, where)	{ handler, bytes, where, true }
#define UNLOCKED(handler, bytes, where)	{ handler, bytes, where, false }

static const struct escape escapes[] = {
	[NV_ESC_CARD_INFO] = UNLOCKED(card_info, 0, CONTROL_NODE),
	[NV_ESC_CHECK_VERSION_STR] =
		UNLOCKED(check_version, sizeof(nv_ioctl_rm_api_version_t), CONTROL_NODE),
	[NV_ESC_SYS_PARAMS] = LOCKED(sys_params, sizeof(nv_ioctl_sys_params_t), CONTROL_NODE),
	[NV_ESC_NUMA_INFO] = LOCKED(numa_info, sizeof(nv_ioctl_numa_info_t), GPU_NODE),
#if NVSIM_550
	[NV_ESC_WAIT_OPEN_COMPLETE] =
		UNLOCKED(wait_open_complete, sizeof(nv_ioctl_wait_open_complete_t), ANY_NODE),
#endif
	[NV_ESC_ATTACH_GPUS_TO_FD] = LOCKED(attach_gpus, 0, CONTROL_NODE),
	[NV_ESC_REGISTER_FD] = LOCKED(register_fd, sizeof(nv_ioctl_register_fd_t), ANY_NODE),
	[NV_ESC_ALLOC_OS_EVENT] =
		UNLOCKED(alloc_os_event, sizeof(nv_ioctl_alloc_os_event_t), ANY_NODE),
	[NV_ESC_FREE_OS_EVENT] =
		UNLOCKED(free_os_event, sizeof(nv_ioctl_free_os_event_t), ANY_NODE),
	[NV_ESC_RM_GET_EVENT_DATA] = UNLOCKED(get_event_data, sizeof(NVOS41_PARAMETERS), ANY_NODE),
	[NV_ESC_RM_ALLOC] = UNLOCKED(rm_alloc, 0, ANY_NODE),
	[NV_ESC_RM_FREE] = LOCKED(rm_free, sizeof(NVOS00_PARAMETERS), CONTROL_NODE),
	[NV_ESC_RM_CONTROL] = UNLOCKED(rm_control, sizeof(NVOS54_PARAMETERS), CONTROL_NODE),
	[NV_ESC_RM_DUP_OBJECT] = LOCKED(rm_dup, sizeof(NVOS55_PARAMETERS), CONTROL_NODE),
	[NV_ESC_RM_SHARE] = LOCKED(rm_share, sizeof(NVOS57_PARAMETERS), CONTROL_NODE),
	[NV_ESC_RM_ALLOC_MEMORY] =
		UNLOCKED(rm_alloc_memory, sizeof(nv_ioctl_nvos02_parameters_with_fd), GPU_NODE),
	[NV_ESC_RM_VID_HEAP_CONTROL] =
		UNLOCKED(rm_heap_control, sizeof(NVOS32_PARAMETERS), CONTROL_NODE),
	[NV_ESC_RM_MAP_MEMORY] =
		LOCKED(rm_map, sizeof(nv_ioctl_nvos33_parameters_with_fd), CONTROL_NODE),
	[NV_ESC_RM_UNMAP_MEMORY] = LOCKED(rm_unmap, sizeof(NVOS34_PARAMETERS), CONTROL_NODE),
	[NV_ESC_RM_UPDATE_DEVICE_MAPPING_INFO] =
		LOCKED(rm_update_mapping, sizeof(NVOS56_PARAMETERS), CONTROL_NODE),
};

static int dispatch(struct nvsim_file *file, u32 number, void *args, size_t size)
{
	const struct escape *escape;
	int err;

	if (number >= ARRAY_SIZE(escapes) || !escapes[number].handle)
		return -EINVAL;
	escape = &escapes[number];
	if (escape->node == (file->gpu ? CONTROL_NODE : GPU_NODE))
		return -EINVAL;
	if (escape->size && escape->size != size)
		return -EINVAL;
	if (!escape->locked)
		return escape->handle(file, args, size);

	mutex_lock(&nvsim_lock);
	err = escape->handle(file, args, size);
	mutex_unlock(&nvsim_lock);
	return err;
}

/* The magic and the direction bits are ignored, and the argument is copied back on failure too. */
long nvsim_escape(struct file *filp, unsigned int cmd, unsigned long arg)
{
	struct nvsim_file *file = filp->private_data;
	void __user *user = (void __user *)arg;
	size_t size = _IOC_SIZE(cmd);
	u32 number = _IOC_NR(cmd);
	nv_ioctl_xfer_t transfer;
	void *args;
	int err;

	nvsim_count(NVSIM_IOCTLS, 1);
	if (nvsim_gpu_is_unplugged(file->gpu))
		return -EINVAL;
	if (number == NV_ESC_IOCTL_XFER_CMD) {
		if (size != sizeof(transfer))
			return -EINVAL;
		if (copy_from_user(&transfer, user, sizeof(transfer)))
			return -EFAULT;
		number = transfer.cmd;
		size = transfer.size;
		user = nvsim_user(transfer.ptr);
		if (size > MAX_TRANSFER_SIZE)
			return -EINVAL;
	}

	args = memdup_user(user, size);
	if (IS_ERR(args))
		return PTR_ERR(args);
	err = dispatch(file, number, args, size);
	if (number != NV_ESC_RM_CONTROL && number != NV_ESC_RM_ALLOC)
		nvsim_trace("escape %#x: %d %*phN", number, err, (int)size, args);
	if (copy_to_user(user, args, size))
		err = -EFAULT;
	kfree(args);
	return err;
}
