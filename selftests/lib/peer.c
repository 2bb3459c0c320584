// SPDX-License-Identifier: GPL-2.0
/* A VM of the test's own, and a client of the wire protocol that speaks for its guest. */
#include <fcntl.h>
#include <limits.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>

#include <linux/vm_sockets.h>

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

long peer_patience_ms(void)
{
	const char *text = getenv("NVB_PATIENCE_MS");

	return text && atol(text) > 0 ? atol(text) : PATIENCE_MS;
}

static int connect_unix(int fd, const struct peer_vm *vm)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };

	snprintf(address.sun_path, sizeof(address.sun_path), "%s", vm->socket);
	return connect(fd, (struct sockaddr *)&address, sizeof(address));
}

/* The host may still remember a port that was just closed, so they take turns. */
static int connect_vsock(int fd, const struct timeval *patience)
{
	struct sockaddr_vm address = { .svm_family = AF_VSOCK, .svm_cid = VMADDR_CID_ANY };
	static unsigned int turn;

	do {
		address.svm_port = 1 + (getpid() * 16 + turn++) % 1000;
		if (!bind(fd, (struct sockaddr *)&address, sizeof(address)))
			errno = 0;
	} while (errno == EADDRINUSE);
	if (errno)
		return -1;
	address.svm_cid = VMADDR_CID_HOST;
	address.svm_port = read_field("/sys/module/nvidia_shim/parameters/broker_port", "");
	setsockopt(fd, AF_VSOCK, SO_VM_SOCKETS_CONNECT_TIMEOUT, patience, sizeof(*patience));
	return connect(fd, (struct sockaddr *)&address, sizeof(address));
}

int peer_connect(struct peer *peer, const struct peer_vm *vm)
{
	struct timeval patience = { peer_patience_ms() / 1000, peer_patience_ms() % 1000 * 1000 };

	*peer = (struct peer){
		.fd = socket(vm ? AF_UNIX : AF_VSOCK, SOCK_STREAM | SOCK_CLOEXEC, 0),
		.payload = malloc(NVB_MAX_PAYLOAD + 1),
	};
	setsockopt(peer->fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience));
	return (vm ? connect_unix(peer->fd, vm) : connect_vsock(peer->fd, &patience)) ? -errno : 0;
}

int peer_write(struct peer *peer, const void *data, size_t size)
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

__u32 peer_place(struct peer *peer, struct nvb_header *request, const void *payload)
{
	size_t size = sizeof(*request) + (payload ? request->size : 0);
	__u32 offset = peer->next_place;

	if (offset < PEER_POOL_START || offset + size > PEER_POOL_END)
		offset = PEER_POOL_START;
	peer->next_place = (offset + size + PAGE - 1) & -PAGE;
	request->id = ++peer->next_id;
	peer->places[request->id % NVB_MAX_IN_FLIGHT] = offset;
	memcpy(peer->window + offset, request, sizeof(*request));
	if (payload)
		memcpy(peer->window + offset + sizeof(*request), payload, request->size);
	return offset;
}

int peer_doorbell(struct peer *peer)
{
	struct nvb_header doorbell = { NVB_MSG_DOORBELL, .process = peer->process };

	return peer_write(peer, &doorbell, sizeof(doorbell));
}

/* It always rings, since the thread that polls may be blocked in the driver. */
int peer_push(struct peer *peer, __u32 offset)
{
	struct peer_queue *queue = &peer->ring->requests;

	poke(&queue->entries[peer->pushed % NVB_MAX_IN_FLIGHT], offset);
	poke(&queue->head, ++peer->pushed);
	return peer_doorbell(peer);
}

int peer_send(struct peer *peer, struct nvb_header *request, const void *payload)
{
	if (peer->ring && request->process)
		return peer_push(peer, peer_place(peer, request, payload));
	request->id = ++peer->next_id;
	return peer_write(peer, request, sizeof(*request)) ?:
	       peer_write(peer, payload, payload ? request->size : 0);
}

static int pop_reply(struct peer *peer)
{
	struct peer_queue *queue = &peer->ring->replies;
	__u32 id = peek(&queue->entries[peer->popped % NVB_MAX_IN_FLIGHT]);
	const char *message = peer->window + peer->places[id % NVB_MAX_IN_FLIGHT];

	poke(&queue->tail, ++peer->popped);
	memcpy(&peer->reply, message, sizeof(peer->reply));
	if (peer->reply.size > NVB_MAX_PAYLOAD || peer->reply.id != id)
		return -EBADMSG;
	memcpy(peer->payload, message + sizeof(peer->reply), peer->reply.size);
	return 0;
}

static int read_message(struct peer *peer)
{
	int error = read_all(peer, &peer->reply, sizeof(peer->reply));

	if (error)
		return error;
	if (peer->reply.size > NVB_MAX_PAYLOAD)
		return -EBADMSG;
	peer->unpinned += peer->reply.type == NVB_MSG_UNPINNED;
	return read_all(peer, peer->payload, peer->reply.size);
}

/* The ring's wake stays set, so a doorbell follows each of its replies. */
int peer_receive(struct peer *peer)
{
	int error;

	do {
		if (peer->ring && peek(&peer->ring->replies.head) != peer->popped)
			error = pop_reply(peer);
		else
			error = read_message(peer);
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

static int start_process(struct peer *peer, __u32 flags)
{
	struct nvb_start start = { .pid = getpid(), .flags = flags };
	int result = peer_call(peer, (struct nvb_header){ NVB_MSG_START, .size = sizeof(start) },
			       &start);

	peer->process = peer->reply.target;
	return result;
}

int peer_start(struct peer *peer)
{
	peer->ring = NULL;
	return start_process(peer, 0);
}

int peer_start_ring(struct peer *peer, char *window)
{
	int result = start_process(peer, NVB_START_RING);

	if (result || !peer->reply.arg)
		return result ?: -ENODEV;
	peer->window = window;
	peer->ring = (void *)(window + peer->reply.arg);
	peer->pushed = 0;
	peer->popped = 0;
	poke(&peer->ring->replies.wake, 1);
	return 0;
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
