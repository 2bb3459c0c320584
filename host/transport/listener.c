// SPDX-License-Identifier: GPL-2.0
/*
 * The sockets on which guests connect. A VM is known by its CID or by the Unix
 * socket that it comes in on, never by what it says.
 */
#include "../module.h"

#include <linux/namei.h>
#include <net/af_unix.h>
#include <net/sock.h>
#include <uapi/linux/vm_sockets.h>

#include "../../common/compat.h"
#include "../vm.h"
#include "connection.h"

#define BACKLOG			128
#define ACCEPTS_PER_TURN	16
/* A guest's kernel lets only the privileged bind to this port and those below. */
#define LAST_RESERVED_PORT	1023

static struct nvb_listener vsock;

static bool accept_vsock(struct socket *socket)
{
	struct sockaddr_vm peer;
	struct nvb_vm *vm;
	bool taken = false;

	if (kernel_getpeername(socket, (struct sockaddr *)&peer) < 0)
		return false;
	vm = nvb_vm_get_by_cid(peer.svm_cid);
	if (!vm) {
		pr_warn_ratelimited("refused a connection from unknown CID %u; add it with: nvbroker vm add NAME --cid %u\n",
				    peer.svm_cid, peer.svm_cid);
		return false;
	}
	if (peer.svm_port > LAST_RESERVED_PORT)
		nvb_vm_warn(vm, "refused a connection from unprivileged port %u\n", peer.svm_port);
	else
		taken = nvb_connection_start(vm, socket);
	nvb_vm_put(vm);
	return taken;
}

static void queue_accept(struct nvb_listener *listener)
{
	queue_work(listener->vm ? listener->vm->wq : nvb_wq, &listener->work);
}

static void accept_some(struct work_struct *work)
{
	struct nvb_listener *listener = container_of(work, struct nvb_listener, work);
	struct socket *socket;
	int i;

	for (i = 0; i < ACCEPTS_PER_TURN; i++) {
		int err = kernel_accept(listener->socket, &socket, O_NONBLOCK);

		/* The connection is still waiting, and will not wake us again. */
		if (err == -ENOMEM) {
			schedule_timeout_idle(HZ / 10);
			break;
		}
		if (err)
			return;
		if (listener->vm ? !nvb_connection_start(listener->vm, socket) :
				   !accept_vsock(socket))
			nvb_socket_release(socket);
	}
	queue_accept(listener);
}

static int woken(struct wait_queue_entry *wait, unsigned int mode, int flags, void *key)
{
	queue_accept(container_of(wait, struct nvb_listener, wait));
	return 0;
}

static int start(struct nvb_listener *listener, int family, void *address, size_t size)
{
	struct socket *socket;
	int err = sock_create_kern(&init_net, family, SOCK_STREAM, 0, &socket);

	if (err)
		return err;
	err = kernel_bind(socket, address, size);
	if (err) {
		sock_release(socket);
		return err;
	}
	if (family == AF_UNIX) {
		listener->path = unix_sk(socket->sk)->path;
		path_get(&listener->path);
	}
	listener->socket = socket;
	INIT_WORK(&listener->work, accept_some);
	init_waitqueue_func_entry(&listener->wait, woken);
	add_wait_queue(sk_sleep(socket->sk), &listener->wait);
	err = kernel_listen(socket, BACKLOG);
	if (err)
		nvb_listener_stop(listener);
	return err;
}

/* Removes the file that we made, if it is still where we made it. */
static void unlink_socket(const struct path *path)
{
	struct dentry *parent;

	if (mnt_want_write(path->mnt))
		return;
	parent = dget_parent(path->dentry);
	inode_lock_nested(d_inode(parent), I_MUTEX_PARENT);
	if (path->dentry->d_parent == parent && !d_unhashed(path->dentry))
		vfs_unlink(mnt_idmap(path->mnt), d_inode(parent), path->dentry, NULL);
	inode_unlock(d_inode(parent));
	dput(parent);
	mnt_drop_write(path->mnt);
}

void nvb_listener_stop(struct nvb_listener *listener)
{
	if (!listener->socket)
		return;
	remove_wait_queue(sk_sleep(listener->socket->sk), &listener->wait);
	cancel_work_sync(&listener->work);
	sock_release(listener->socket);
	listener->socket = NULL;
	if (listener->path.dentry) {
		unlink_socket(&listener->path);
		path_put(&listener->path);
	}
}

int nvb_listen_unix(struct nvb_vm *vm, char *error)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int err;

	scnprintf(address.sun_path, sizeof(address.sun_path), "%s_%u", vm->config.socket, nvb_port);
	vm->listener.vm = vm;
	err = start(&vm->listener, AF_UNIX, &address, sizeof(address));
	if (err == -EADDRINUSE)
		return nvb_error(error, err, "%s exists; remove it if nothing listens on it",
				 address.sun_path);
	if (err)
		return nvb_error(error, err, "cannot listen on %s: %pe", address.sun_path,
				 ERR_PTR(err));
	return 0;
}

int nvb_vsock_init(void)
{
	struct sockaddr_vm address = {
		.svm_family = AF_VSOCK,
		.svm_cid = VMADDR_CID_ANY,
		.svm_port = nvb_port,
	};
	int err = start(&vsock, AF_VSOCK, &address, sizeof(address));

	if (err == -EAFNOSUPPORT) {
		pr_warn("this kernel has no vsock; VMs can connect only through Unix sockets\n");
		return 0;
	}
	if (err)
		pr_err("cannot listen on vsock port %u: %pe; free it, or set the port parameter\n",
		       nvb_port, ERR_PTR(err));
	return err;
}

void nvb_vsock_exit(void)
{
	nvb_listener_stop(&vsock);
}

bool nvb_vsock_listening(void)
{
	return vsock.socket;
}
