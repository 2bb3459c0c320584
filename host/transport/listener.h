/* SPDX-License-Identifier: GPL-2.0 */
/* The sockets on which guests connect. */
#ifndef NVB_LISTENER_H
#define NVB_LISTENER_H

#include <linux/net.h>
#include <linux/path.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

struct nvb_vm;

struct nvb_listener {
	struct socket *socket;		/* NULL unless it listens */
	struct nvb_vm *vm;		/* NULL for vsock, which serves all */
	struct path path;		/* of a Unix socket's file */
	struct wait_queue_entry wait;
	struct work_struct work;
};

int nvb_vsock_init(void);
void nvb_vsock_exit(void);
bool nvb_vsock_listening(void);
int nvb_listen_unix(struct nvb_vm *vm, char *error);
void nvb_listener_stop(struct nvb_listener *listener);

#endif /* NVB_LISTENER_H */
