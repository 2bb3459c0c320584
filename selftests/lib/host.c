// SPDX-License-Identifier: GPL-2.0
/* Reads and writes the host's files for a test, directly or through host_agent. */
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/vm_sockets.h>

#include "host.h"
#include "util.h"

long host_access(const char *dir, const struct host_request *request)
{
	const char *file = strrchr(request->name, '/');
	ssize_t length = strlen(request->value);
	char path[PATH_MAX], text[64];
	bool written;
	int fd;

	if (!file)
		return -1;
	snprintf(path, sizeof(path), "%s%s", dir, file);
	if (!length)
		return read_text(path, text, sizeof(text)) ? strtol(text, NULL, 0) : -1;

	fd = open(path, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return -1;
	written = write(fd, request->value, length) == length;
	close(fd);
	return written ? 0 : -1;
}

static long ask_agent(const struct host_request *request)
{
	struct sockaddr_vm agent = {
		.svm_family = AF_VSOCK,
		.svm_cid = VMADDR_CID_HOST,
		.svm_port = HOST_AGENT_PORT,
	};
	struct timeval patience = { .tv_sec = PATIENCE_MS / 1000 };
	int fd = socket(AF_VSOCK, SOCK_STREAM | SOCK_CLOEXEC, 0);
	long answer;

	if (fd < 0)
		return -1;
	setsockopt(fd, AF_VSOCK, SO_VM_SOCKETS_CONNECT_TIMEOUT, &patience, sizeof(patience));
	if (connect(fd, (struct sockaddr *)&agent, sizeof(agent)) ||
	    send(fd, request, sizeof(*request), MSG_NOSIGNAL) != sizeof(*request) ||
	    recv(fd, &answer, sizeof(answer), MSG_WAITALL) != sizeof(answer))
		answer = -1;
	close(fd);
	return answer;
}

static long submit(struct host_request *request, const char *name)
{
	snprintf(request->name, sizeof(request->name), "%s", name);
	if (in_guest())
		return getenv("NVB_HOST_AGENT") ? ask_agent(request) : -1;
	return strncmp(name, "sim/", 4) ? -1 : host_access(HOST_SIM_DIR, request);
}

long host_read(const char *name)
{
	struct host_request request = {};

	return submit(&request, name);
}

bool host_write(const char *name, const char *format, ...)
{
	struct host_request request = {};
	va_list args;

	va_start(args, format);
	vsnprintf(request.value, sizeof(request.value), format, args);
	va_end(args);
	return !submit(&request, name);
}

bool host_has_sim(void)
{
	return host_read("sim/clients") >= 0;
}

bool host_has_vm(void)
{
	return host_read("vm/id") >= 0;
}
