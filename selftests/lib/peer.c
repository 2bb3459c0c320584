// SPDX-License-Identifier: GPL-2.0
/* A VM of the test's own, and a client of the wire protocol that speaks for its guest. */
#include <fcntl.h>
#include <limits.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include "host.h"
#include "peer.h"

static long access_file(const char *dir, const char *file, const char *value)
{
	struct host_request request;

	snprintf(request.name, sizeof(request.name), "/%s", file);
	snprintf(request.value, sizeof(request.value), "%s", value);
	return host_access(dir, &request);
}

bool peer_vm_set(const struct peer_vm *vm, const char *file, const char *value)
{
	return !access_file(vm->dir, file, value);
}

long peer_vm_get(const struct peer_vm *vm, const char *file)
{
	return access_file(vm->dir, file, "");
}

bool peer_vm_define(struct peer_vm *vm, const char *name)
{
	snprintf(vm->dir, sizeof(vm->dir), PEER_VMS "/selftest-%s-%d", name, getpid());
	snprintf(vm->uds_path, sizeof(vm->uds_path), "/run/selftest-%s-%d", name, getpid());
	snprintf(vm->socket, sizeof(vm->socket), "%s_%ld", vm->uds_path,
		 access_file("/sys/module/nvbroker/parameters", "port", ""));
	return !mkdir(vm->dir, 0755) && peer_vm_set(vm, "vsock_socket", vm->uds_path);
}

bool peer_vm_remove(const struct peer_vm *vm)
{
	return !rmdir(vm->dir);
}

int peer_vm_open_window(const struct peer_vm *vm, const char *file)
{
	char path[PATH_MAX], window[PATH_MAX];

	snprintf(path, sizeof(path), "%s/%s", vm->dir, file);
	if (!read_text(path, window, sizeof(window)))
		return -1;
	window[strcspn(window, "\n")] = '\0';
	return open(window, O_RDWR | O_CLOEXEC);
}

int peer_connect(struct peer *peer, const struct peer_vm *vm)
{
	struct timeval patience = { .tv_sec = PATIENCE_MS / 1000 };
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	*peer = (struct peer){
		.fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0),
		.payload = malloc(NVB_MAX_PAYLOAD),
	};
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", vm->socket);
	setsockopt(peer->fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	return connect(peer->fd, (struct sockaddr *)&address, sizeof(address)) ? -errno : 0;
}

static int write_all(struct peer *peer, const void *data, size_t size)
{
	return !size || send(peer->fd, data, size, MSG_NOSIGNAL) == size ? 0 : -ECONNRESET;
}

static int read_all(struct peer *peer, void *data, size_t size)
{
	ssize_t length = size ? recv(peer->fd, data, size, MSG_WAITALL) : 0;

	if (length < 0 && errno == EAGAIN)
		return -ETIMEDOUT;
	return length == size ? 0 : -ECONNRESET;
}

int peer_send(struct peer *peer, struct nvb_header *request, const void *payload)
{
	request->id = ++peer->next_id;
	return write_all(peer, request, sizeof(*request)) ?:
	       write_all(peer, payload, payload ? request->size : 0);
}

int peer_receive(struct peer *peer)
{
	int error;

	do {
		error = read_all(peer, &peer->reply, sizeof(peer->reply));
		if (!error && peer->reply.size >= NVB_MAX_PAYLOAD)
			error = -EBADMSG;
		error = error ?: read_all(peer, peer->payload, peer->reply.size);
	} while (!error && !(peer->reply.flags & NVB_FLAG_REPLY));

	peer->payload[error ? 0 : peer->reply.size] = '\0';
	return error ?: peer->reply.result;
}

int peer_call(struct peer *peer, struct nvb_header request, const void *payload)
{
	int result = peer_send(peer, &request, payload) ?: peer_receive(peer);

	if (!result && (peer->reply.id != request.id || peer->reply.type != request.type))
		return -EBADMSG;
	return result;
}

struct nvb_hello peer_hello(void)
{
	return (struct nvb_hello){ NVB_PROTOCOL_MAGIC, NVB_PROTOCOL_VERSION, NVB_PROTOCOL_VERSION };
}

int peer_greet(struct peer *peer, const struct nvb_hello *hello)
{
	return peer_call(peer, (struct nvb_header){ NVB_MSG_HELLO, .size = sizeof(*hello) }, hello);
}

int peer_start(struct peer *peer)
{
	struct nvb_start start = { .pid = getpid() };
	int result = peer_call(peer, (struct nvb_header){ NVB_MSG_START, .size = sizeof(start) },
			       &start);

	peer->process = peer->reply.target;
	return result;
}

int peer_open(struct peer *peer, unsigned int node, __u32 *file)
{
	struct nvb_header request = { NVB_MSG_OPEN, .process = peer->process, .arg = node };
	int result = peer_call(peer, request, NULL);

	*file = peer->reply.target;
	return result;
}

int peer_escape(struct peer *peer, __u32 file, unsigned int number, size_t size, void *buffers,
		size_t total)
{
	struct nvb_header request = {
		.type = NVB_MSG_IOCTL,
		.size = total,
		.process = peer->process,
		.target = file,
		.arg = NVB_IOCTL_ARG(number, size),
	};
	int result = peer_call(peer, request, buffers);

	if (result)
		return result;
	if (peer->reply.size > total)
		return -EBADMSG;
	memcpy(buffers, peer->payload, peer->reply.size);
	return 0;
}
