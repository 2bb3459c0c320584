/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A VM of the test's own, defined through configfs, and a client of the wire
 * protocol that speaks for its guest, over a socket and over a ring.
 */
#ifndef SELFTESTS_PEER_H
#define SELFTESTS_PEER_H

#include "../../common/protocol.h"
#include "util.h"

#define PEER_VMS "/sys/kernel/config/nvbroker/vms"

struct peer_vm {
	char dir[96];		/* in configfs */
	char uds_path[64];
	char socket[80];
};

/* As Documentation/protocol.md has it: common/ring.h is for kernels. */
struct peer_queue {
	__u32 head, after_head[31];
	__u32 tail, after_tail[31];
	__u32 wake, after_wake[31];
	__u32 entries[NVB_MAX_IN_FLIGHT];
};

struct peer_ring {
	struct peer_queue requests, replies;
};

#define PEER_POOL_START	(5 * MIB)
#define PEER_POOL_END	(16 * MIB)

struct peer {
	int fd;
	__u32 next_id;
	__u32 process;
	struct nvb_header reply;
	char *payload;		/* of that reply */
	unsigned int unpinned;	/* how many such notices have come */

	/* With a ring, it carries the requests that name the process. */
	struct peer_ring *ring;
	char *window;
	__u32 pushed, popped;
	__u32 next_place;	/* in the pool */
	__u32 places[NVB_MAX_IN_FLIGHT];	/* by id */
};

/* Defines a VM with a socket, and leaves it disabled. */
bool peer_vm_define(struct peer_vm *vm, const char *name);
bool peer_vm_set(const struct peer_vm *vm, const char *file, const char *value);
long peer_vm_get(const struct peer_vm *vm, const char *file);
bool peer_vm_remove(const struct peer_vm *vm);

/* Opens the window that the configfs file @file names. */
int peer_vm_open_window(const struct peer_vm *vm, const char *file);

/* PATIENCE_MS, unless NVB_PATIENCE_MS in the environment says otherwise. */
long peer_patience_ms(void);

/*
 * All these return 0 or a negative errno: ECONNRESET if the broker hung up.
 * In a guest, root connects to its own VM's broker if @vm is NULL.
 */
int peer_connect(struct peer *peer, const struct peer_vm *vm);
int peer_write(struct peer *peer, const void *data, size_t size);
int peer_send(struct peer *peer, struct nvb_header *request, const void *payload);

/* Waits for the next reply, and passes over notices. Returns its result. */
int peer_receive(struct peer *peer);
int peer_call(struct peer *peer, struct nvb_header request, const void *payload);

struct nvb_hello peer_hello(void);
int peer_greet(struct peer *peer, const struct nvb_hello *hello);
int peer_start(struct peer *peer);

/* @window is the memory window, mapped as far as PEER_POOL_END. */
int peer_start_ring(struct peer *peer, char *window);

/* Puts a message in the pool, as far as it fits, and returns its offset. */
__u32 peer_place(struct peer *peer, struct nvb_header *request, const void *payload);
int peer_push(struct peer *peer, __u32 offset);
int peer_doorbell(struct peer *peer);

int peer_open(struct peer *peer, unsigned int node, __u32 *file);

/* @buffers starts with an escape's argument of @size, and is overwritten by the reply. */
int peer_escape(struct peer *peer, __u32 file, unsigned int number, size_t size, void *buffers,
		size_t total);

#endif
