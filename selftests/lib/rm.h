/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Calls to the driver's resource manager, built from NVIDIA's own headers.
 * Each returns the driver's status, or a negative errno if a system call failed.
 */
#ifndef SELFTESTS_RM_H
#define SELFTESTS_RM_H

#include <nvtypes.h>
#include <nvmisc.h>
#include <nvos.h>
#include <nv-ioctl.h>
#include <nv_escape.h>
#include <nv-unix-nvos-params-wrappers.h>

#include <class/cl0000.h>
#include <class/cl0005.h>
#include <class/cl0080.h>
#include <class/cl2080.h>
#include <class/cl90ce.h>
#include <ctrl/ctrl0000/ctrl0000gpu.h>
#include <ctrl/ctrl0000/ctrl0000system.h>
#include <ctrl/ctrl0000/ctrl0000unix.h>
#include <ctrl/ctrl2080/ctrl2080gpu.h>

#include "util.h"

#define RM_MAX_GPUS	32

/* No driver has handed this out, and no test picks it. */
#define RM_NO_HANDLE	0x0badf00d

/* A client and the file that owns it. */
struct rm {
	int ctl;
	NvHandle client;
	NvHandle next_handle;

	/* Set by rm_attach(). */
	int gpu;
	unsigned int minor;
	NvHandle device;
	NvHandle subdevice;
};

int rm_escape(int fd, unsigned int number, void *params, size_t size);

/* These return a descriptor. */
int rm_open_ctl(void);
int rm_open_gpu(unsigned int minor);

/* Returns how many GPUs there are. */
int rm_cards(nv_ioctl_card_info_t cards[RM_MAX_GPUS]);
bool rm_has_gpu(void);

/* Opens a file and allocates a client on it. */
int rm_open(struct rm *rm);

/* Opens the first GPU, and allocates its device and subdevice. */
int rm_attach(struct rm *rm);
void rm_close(struct rm *rm);

static inline NvHandle rm_handle(struct rm *rm)
{
	return rm->next_handle++;
}

/* @client is the handle to ask for, or 0 to let the driver choose. */
int rm_new_client(int fd, NvHandle *client);
int rm_alloc(const struct rm *rm, NvHandle parent, NvHandle object, NvU32 class, void *params);
int rm_free(const struct rm *rm, NvHandle object);
int rm_control(const struct rm *rm, NvHandle object, NvU32 command, void *params, size_t size);
int rm_dup(const struct rm *to, NvHandle parent, NvHandle object, NvHandle from_client,
	   NvHandle from_object);
int rm_register_fd(int fd, int ctl);

/* ALLOC_OS_EVENT or FREE_OS_EVENT, for events that go to @fd. */
int rm_os_event(int fd, unsigned int escape, NvHandle client);

/* A control that any live client can make. */
#define RM_PING NV0000_CTRL_CMD_GPU_GET_ATTACHED_IDS
int rm_ping(const struct rm *rm);

/* Another, at which the simulator can be told to hold its callers. */
#define RM_SLOW NV0000_CTRL_CMD_GPU_GET_PROBED_IDS
int rm_slow(const struct rm *rm);

/* A firmware control, with no public layout, that libcuda sends to a subdevice. */
#define RM_FIRMWARE		0x20808159
#define RM_FIRMWARE_SIZE	332

/* Lets other clients duplicate @object. @target is a client, if @type needs one. */
int rm_share(const struct rm *rm, NvHandle object, NvU16 type, NvHandle target);

/* Memory under the client itself, which the real driver offers with no GPU. */
int rm_alloc_deviceless(const struct rm *rm, NvHandle memory, size_t size, NvU32 attr, NvU32 attr2);

/* Memory under the device. @attr says where. */
int rm_alloc_heap(const struct rm *rm, NvHandle memory, size_t size, NvU32 attr, NvU32 attr2);

/* Gives the driver the caller's own pages. @flags are added to the usual ones. */
int rm_pin(const struct rm *rm, NvHandle memory, void *buffer, size_t size, NvU32 flags);

/* Memory under the device, to and from a fresh nvidiactl descriptor. */
int rm_export(const struct rm *rm, NvHandle memory, int fd);
int rm_import(const struct rm *rm, NvHandle memory, int fd);

#endif
