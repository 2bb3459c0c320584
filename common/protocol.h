/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The messages between a guest and the broker, and the header of a window.
 * All is little-endian. Documentation/protocol.md gives the rules.
 */
#ifndef NVB_PROTOCOL_H
#define NVB_PROTOCOL_H

#include <linux/types.h>

#define NVB_PROTOCOL_MAGIC	0x4b42564e	/* "NVBK" */
#define NVB_PROTOCOL_VERSION	2
#define NVB_OLDEST_VERSION	1		/* that the host serves */
#define NVB_DEFAULT_PORT	9999

#define NVB_MAX_IN_FLIGHT	256
/* The driver's largest buffer, and room for the structures that lead to it. */
#define NVB_MAX_PAYLOAD		((1024 + 64) * 1024)
#define NVB_PAGE_SHIFT		12

/* A node is the minor number of /dev/nvidiaN, or one of these. */
#define NVB_MINOR_CTL		255
#define NVB_MINOR_UVM		256

/*
 * Beside each request stands what it takes and, after the arrow, what its reply
 * adds. Members that are not named must be zero.
 */
enum nvb_type {
	NVB_MSG_HELLO = 1,	/* nvb_hello -> nvb_welcome, or text on an error */
	NVB_MSG_START,		/* nvb_start -> target: process, arg: its ring */
	NVB_MSG_END,		/* target: process */
	NVB_MSG_OPEN,		/* arg: node -> target: file */
	NVB_MSG_CLOSE,		/* target: file */
	NVB_MSG_IOCTL,		/* target: file, arg: NVB_IOCTL_ARG(), buffers */
	NVB_MSG_MMAP,		/* target: file, nvb_mmap -> arg: the offset */
	NVB_MSG_MUNMAP,		/* target: file, arg: the offset, nvb_range */
	NVB_MSG_RELEASE,	/* target: file, arg: the offset */
	NVB_MSG_RAM,		/* nvb_ram_probe, or nothing -> arg: RAM size */
	NVB_MSG_PIN,		/* arg: number of pages, any runs -> target: pin */
	NVB_MSG_PIN_PAGES,	/* target: pin, more runs */
	NVB_MSG_UNPIN,		/* target: pin */
	NVB_MSG_REQUEST_END,

	/* Notices have no id, no payload and no reply, and never use the ring. */
	NVB_MSG_DOORBELL = 0x100, /* process: look at its ring; either way */
	NVB_MSG_GONE,		/* process: its worker has died */
	NVB_MSG_EVENT,		/* target: file, arg: NVB_EVENT_ARG() */
	NVB_MSG_UNPINNED,	/* target: pin; the driver has let go of it */
	NVB_MSG_GOODBYE,	/* from the guest: no more will come */
};

/* nvb_header.flags, set by the host alone */
#define NVB_FLAG_REPLY		0x0001
#define NVB_FLAG_TOOK_EVENT	0x0002	/* the ioctl took a queued event */
#define NVB_FLAG_HANGUP		0x0004	/* event: the GPU is lost */

/* @size is that of an escape's argument, and 0 for a UVM call. */
#define NVB_IOCTL_ARG(number, size)	((__u64)(size) << 32 | (number))
/* With this bit in that argument, a struct nvb_rider follows the buffers. */
#define NVB_IOCTL_RIDER			(1ULL << 63)
/* Running counts of the events without data, and of those that were queued. */
#define NVB_EVENT_ARG(pulses, queued)	((__u64)(queued) << 32 | (pulses))

/* A run of pages in the RAM file, as a __u64. A page's number is a run of one. */
#define NVB_RUN_SHIFT		40
#define NVB_RUN_PAGE		(1ULL << NVB_RUN_SHIFT)	/* adding this makes it longer */
#define NVB_MAX_RUN		(1 << (64 - NVB_RUN_SHIFT))
#define NVB_RUN_FIRST(run)	((run) & (NVB_RUN_PAGE - 1))
#define NVB_RUN_PAGES(run)	(((run) >> NVB_RUN_SHIFT) + 1)

/* In place of a file in an ioctl's buffers; negative values stay as they are. */
#define NVB_FOREIGN_FILE	0x7fffffff

struct nvb_header {
	__u16 type;		/* enum nvb_type */
	__u16 flags;
	__u32 size;		/* of the payload that follows */
	__u32 id;		/* the guest's choice; the reply repeats it */
	__s32 result;		/* in a reply: 0, or a negative errno */
	__u32 process;		/* whose worker serves it; 0 for the host itself */
	__u32 target;
	__u64 arg;
};

enum nvb_window_kind {
	NVB_WINDOW_MEMORY,
	NVB_WINDOW_IO,
	NVB_WINDOW_COUNT
};

struct nvb_hello {
	__u32 magic;
	__u16 min_version;
	__u16 max_version;
	__u32 vm_id;		/* what the guest expects, or 0 */
	__u32 windows;		/* 1 << kind for each that the guest found */
	__u8 key[16];		/* from their headers */
};

/* Followed by @nr_gpus records of @gpu_size bytes, and then by the profile. */
struct nvb_welcome {
	__u32 magic;
	__u16 version;
	__u16 size;		/* of this structure */
	__u32 vm_id;
	__u32 windows;		/* those that this connection may use */
	__u32 nr_gpus;
	__u32 gpu_size;
	__u32 profile_size;
	__u32 reserved;
	char driver_version[32];
};

struct nvb_gpu {
	__u32 minor;
	char address[20];	/* on the host's PCI bus */
	char information[1000];	/* the driver's own description, for /proc */
};

#define NVB_START_RING		0x0001	/* give the process a ring */

struct nvb_start {
	__u32 pid;		/* in the guest's first pid namespace */
	__u32 flags;
	__u64 gpus[4];		/* a bit for each GPU node that it inherited */
};

struct nvb_range {
	__u64 address;
	__u64 size;
};

enum nvb_cache {
	NVB_CACHE_WRITE_BACK,
	NVB_CACHE_WRITE_COMBINED,
	NVB_CACHE_UNCACHED,
};

#define NVB_MMAP_WRITABLE	0x0001

struct nvb_mmap {
	struct nvb_range range;	/* the address is 0 unless the file is UVM's */
	/* Zero in the request: */
	__u16 window;		/* enum nvb_window_kind */
	__u16 cache;		/* enum nvb_cache */
	__u32 flags;
};

#define NVB_RIDER_OPEN		0x0001
#define NVB_PLACE_TARGET	0xffffffff

/* What would otherwise be requests of their own, before and after an ioctl. */
struct nvb_rider {
	__u32 flags;
	__u32 node;		/* with NVB_RIDER_OPEN: open this first, and put the file */
	__u32 place;		/* at this offset in the buffers, or NVB_PLACE_TARGET */
	__u32 pin;		/* unpin this afterwards, unless it is 0 */
	__u32 control;		/* register the new file with this one, unless it is 0 */
	__u32 gpus;		/* a bit for each GPU node that the process has opened */
	/* Zero in the request: */
	__u32 opened;		/* that file */
	__u32 mapped;		/* a file that the call has made ready to map, or 0 */
	__u64 offset;		/* and what NVB_MSG_MMAP would say of all of it */
	struct nvb_mmap map;
};

/* Asks whether the VM's RAM file holds @token at @offset. */
struct nvb_ram_probe {
	__u64 offset;
	__u8 token[16];
};

#define NVB_WINDOW_MAGIC	0x574f444e4957564eULL	/* "NVWINDOW" */

/* In the memory window. They say what would not fail, and so what a guest may put off. */
#define NVB_HINT_FILES		0x0001	/* the VM is far from its max_files */
#define NVB_HINT_UVM		0x0002	/* the host has UVM */
#define NVB_HINT_PROCESSES	0x0004	/* the VM is far from its max_processes */

/* The first page of a window. The host never reads it, and changes only @hints. */
struct nvb_window_header {
	__u64 magic;
	__u32 version;		/* of this header */
	__u32 kind;		/* enum nvb_window_kind */
	__u32 vm_id;
	__u32 hints;
	__u64 size;
	__u8 key[16];		/* shows that a connection can see the window */
	/* Rings lie between the header and the pool; both are 0 for I/O. */
	__u32 pool_offset;
	__u32 pool_size;
};

#define NVB_ASSERT_SIZE(type, n) \
	_Static_assert(sizeof(struct type) == (n), #type)
#define NVB_ASSERT_OFFSET(type, member, n) \
	_Static_assert(__builtin_offsetof(struct type, member) == (n), #member)

NVB_ASSERT_SIZE(nvb_header, 32);
NVB_ASSERT_OFFSET(nvb_header, size, 4);
NVB_ASSERT_OFFSET(nvb_header, id, 8);
NVB_ASSERT_OFFSET(nvb_header, result, 12);
NVB_ASSERT_OFFSET(nvb_header, process, 16);
NVB_ASSERT_OFFSET(nvb_header, target, 20);
NVB_ASSERT_OFFSET(nvb_header, arg, 24);
NVB_ASSERT_SIZE(nvb_hello, 32);
NVB_ASSERT_OFFSET(nvb_hello, vm_id, 8);
NVB_ASSERT_OFFSET(nvb_hello, key, 16);
NVB_ASSERT_SIZE(nvb_welcome, 64);
NVB_ASSERT_OFFSET(nvb_welcome, nr_gpus, 16);
NVB_ASSERT_OFFSET(nvb_welcome, driver_version, 32);
NVB_ASSERT_SIZE(nvb_gpu, 1024);
NVB_ASSERT_OFFSET(nvb_gpu, information, 24);
NVB_ASSERT_SIZE(nvb_start, 40);
NVB_ASSERT_OFFSET(nvb_start, gpus, 8);
NVB_ASSERT_SIZE(nvb_range, 16);
NVB_ASSERT_SIZE(nvb_mmap, 24);
NVB_ASSERT_OFFSET(nvb_mmap, flags, 20);
NVB_ASSERT_SIZE(nvb_rider, 64);
NVB_ASSERT_OFFSET(nvb_rider, opened, 24);
NVB_ASSERT_OFFSET(nvb_rider, map, 40);
NVB_ASSERT_SIZE(nvb_ram_probe, 24);
NVB_ASSERT_SIZE(nvb_window_header, 56);
NVB_ASSERT_OFFSET(nvb_window_header, size, 24);
NVB_ASSERT_OFFSET(nvb_window_header, key, 32);
NVB_ASSERT_OFFSET(nvb_window_header, pool_offset, 48);

#endif /* NVB_PROTOCOL_H */
