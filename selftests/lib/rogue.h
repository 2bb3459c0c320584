/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A rogue plays a VMM and a guest's kernel at once, and builds each driver call
 * by hand. A native one gives the same bytes straight to the driver, which shows
 * what they do without the broker. Functions return what those of rm.h do.
 */
#ifndef SELFTESTS_ROGUE_H
#define SELFTESTS_ROGUE_H

#include "peer.h"
#include "uvm.h"

#define ROGUE_RAM_SIZE		(16 * MIB)
#define ROGUE_WINDOW_SIZE	(64 * MIB)

/* The handles of rogue_attach(). */
#define ROGUE_DEVICE		0x5c000001
#define ROGUE_SUBDEVICE		0x5c000002

/* From rogue_refusal(), for a call that the broker let through. */
#define ROGUE_NOT_REFUSED	0x7fff

/* How a rogue comes in. Each includes the one before. */
enum rogue_way {
	ROGUE_KEYLESS,	/* by the socket */
	ROGUE_SOCKET,	/* and shows the windows' key */
	ROGUE_RING,	/* and gets a ring */
};

struct rogue_vm {
	struct peer_vm vm;
	int ram;
	int windows[NVB_WINDOW_COUNT];
	__u8 key[16];
};

struct rogue {
	bool native;
	const struct rogue_vm *vm;	/* NULL in a guest */
	struct peer peer;
	pid_t worker;
	__u32 ctl, gpu, uvm;		/* files: ids, or natively descriptors */
	NvHandle client;
	NvHandle next_handle;
};

/* An ioctl's payload. Its pointers lead into it, so it serves natively too. */
struct call {
	__u32 file, number, size, total;
	int status_at;			/* or -1 */
	__u32 id;
	__u64 data[160 * KIB / 8];
};

/* A mapping. */
struct extent {
	__u32 file;
	NvHandle device, memory;	/* of RM's kinds */
	NvP64 token;
	int window;
	__u64 offset, size;
};

/* @setting, unless NULL, is one more of its configfs files to write. */
bool rogue_vm_add(struct rogue_vm *vm, const char *name, const char *setting, const char *value);
bool rogue_vm_remove(struct rogue_vm *vm);

/* A number from the VM's directory in configfs. @vm is NULL in a guest. */
long rogue_vm_get(const struct rogue_vm *vm, const char *file);

/* Maps a part of a window, as the VMM does. A child process does not inherit it. */
void *rogue_vm_map(const struct rogue_vm *vm, int window, __u64 offset, size_t size);

/* A greeting with the VM's key. */
struct nvb_hello rogue_hello(const struct rogue_vm *vm);

/* These end with a process, a control file and a client whose handle nobody else has. */
int rogue_join(struct rogue *rogue, const struct rogue_vm *vm, enum rogue_way way);
int rogue_join_with(struct rogue *rogue, const struct rogue_vm *vm, const struct nvb_hello *hello,
		    bool ring);
int rogue_join_natively(struct rogue *rogue);
void rogue_leave(struct rogue *rogue);

/* A request for the rogue's process, which takes the ring if there is one. */
int rogue_ask(struct rogue *rogue, __u16 type, __u32 target, __u64 arg, const void *payload,
	      size_t size);

/* These start @call, and return its argument or its parameters, zeroed. */
void *call_escape(struct call *call, __u32 file, __u32 number, size_t size);
void *call_uvm(struct call *call, __u32 file, __u32 number, size_t size, int status_at);
void *call_control(struct call *call, const struct rogue *rogue, NvHandle object, NvU32 command,
		   size_t size);
void *call_alloc(struct call *call, const struct rogue *rogue, NvHandle parent, NvHandle object,
		 NvU32 class, size_t size);
void call_free(struct call *call, const struct rogue *rogue, NvHandle object);
void call_os_event(struct call *call, const struct rogue *rogue, __u32 escape, NvHandle client,
		   __u32 key);

/* NV_ESC_RM_VID_HEAP_CONTROL, to give the driver the pages of @pin. */
NVOS32_PARAMETERS *call_pinned(struct call *call, struct rogue *rogue, __u64 pin, size_t size);

/* Adds a zeroed buffer. */
void *call_append(struct call *call, size_t size);
struct nvb_header call_header(const struct call *call, const struct rogue *rogue);

int rogue_send(struct rogue *rogue, struct call *call);

/* For the reply that peer_receive() has just taken, with its @result. */
int rogue_take(struct rogue *rogue, struct call *call, int result);
int rogue_call(struct rogue *rogue, struct call *call);

/* The result of @call if the broker counted it as refused. */
int rogue_refusal(struct rogue *rogue, struct call *call);

/*
 * Makes @call, and fills @seen with the worker's copy of it, as the driver left
 * that. Returns false if the driver never had it.
 */
bool rogue_watch(struct rogue *rogue, struct call *call, void *seen, int *result);

/* The driver's number for the rogue's client, or 0. */
NvHandle rogue_real_client(struct rogue *rogue);

int rogue_open(struct rogue *rogue, unsigned int node, __u32 *file);
int rogue_close(struct rogue *rogue, __u32 file);
int rogue_open_uvm(struct rogue *rogue, __u32 *file);
int rogue_new_client(struct rogue *rogue, __u32 file, NvHandle *client);
int rogue_attach(struct rogue *rogue);
int rogue_ping(struct rogue *rogue);
int rogue_free(struct rogue *rogue, NvHandle object);
int rogue_os_event(struct rogue *rogue, __u32 escape, NvHandle client, __u32 key);

/* System memory that needs no GPU, or video memory. */
int rogue_alloc(struct rogue *rogue, struct extent *extent, bool video, size_t size);

/* NV_ESC_RM_MAP_MEMORY, on a fresh file. */
int call_map(struct call *call, struct rogue *rogue, struct extent *extent);

/* NVB_MSG_MMAP of @extent's file and size. */
int rogue_mmap(struct rogue *rogue, struct extent *extent, __u64 address);

/* All three in a row. */
int rogue_map_new(struct rogue *rogue, struct extent *extent, bool video, size_t size);
int rogue_map_managed(struct rogue *rogue, struct extent *extent, __u64 address, size_t size);

/* Where this process can reach @extent, or NULL. */
void *rogue_view(const struct rogue *rogue, const struct extent *extent);

/* Declares a pin of @declared pages, and names @count of them. */
int rogue_pin(struct rogue *rogue, __u32 *pin, __u64 declared, const __u64 *pages, size_t count);

#endif
