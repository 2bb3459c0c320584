// SPDX-License-Identifier: GPL-2.0
/*
 * Runs on the test host, and lets tests in its guests reach the files that
 * lib/host.h names. It goes into the background once it listens, and prints
 * its pid.
 */
#include <err.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

#include <linux/vm_sockets.h>

#include "lib/host.h"
#include "lib/util.h"

static long vm_setting(const char *dir, const char *name)
{
	struct host_request request = {};

	snprintf(request.name, sizeof(request.name), "vm/%s", name);
	return host_access(dir, &request);
}

static bool find_vm(unsigned int cid, char dir[PATH_MAX])
{
	bool found = false;
	glob_t vms;

	if (glob("/sys/kernel/config/nvbroker/vms/*", 0, NULL, &vms))
		return false;
	for (size_t i = 0; i < vms.gl_pathc && !found; i++) {
		snprintf(dir, PATH_MAX, "%s", vms.gl_pathv[i]);
		found = vm_setting(dir, "cid") == cid;
	}
	globfree(&vms);
	return found;
}

static long process_cpu_ms(pid_t pid)
{
	struct timespec used;
	clockid_t clock;

	if (clock_getcpuclockid(pid, &clock) || clock_gettime(clock, &used))
		return 0;
	return used.tv_sec * 1000 + used.tv_nsec / 1000000;
}

static FILE *open_in_proc(pid_t pid, const char *name, const char *mode)
{
	char path[64];

	snprintf(path, sizeof(path), "/proc/%d/%s", pid, name);
	return fopen(path, mode);
}

static bool exchange(pid_t pid, off_t address, size_t size, uint64_t seed)
{
	FILE *memory = open_in_proc(pid, "mem", "r+");
	void *copy = malloc(size);
	bool done = memory && copy && pread(fileno(memory), copy, size, address) == size &&
		    pattern_holds(copy, size, seed);

	if (done) {
		pattern_fill(copy, size, seed + 1);
		done = pwrite(fileno(memory), copy, size, address) == size;
	}
	free(copy);
	if (memory)
		fclose(memory);
	return done;
}

/* Returns the bytes mapped from the driver or, given a pattern, how often it was exchanged. */
static long walk_mappings(pid_t pid, const char *pattern)
{
	FILE *maps = open_in_proc(pid, "maps", "r");
	unsigned long start, end, size, seed;
	char line[512];
	long sum = 0;

	if (!maps)
		return 0;
	while (fgets(line, sizeof(line), maps)) {
		if (!strstr(line, " /dev/nvidia") || sscanf(line, "%lx-%lx", &start, &end) != 2)
			continue;
		if (sscanf(pattern, "%lu %lu", &size, &seed) != 2)
			sum += end - start;
		else if (size == end - start)
			sum += exchange(pid, start, size, seed);
	}
	fclose(maps);
	return sum;
}

static long nicest_thread(pid_t pid)
{
	char pattern[64];
	glob_t threads;
	long most = 0;

	snprintf(pattern, sizeof(pattern), "/proc/%d/task/*", pid);
	if (glob(pattern, 0, NULL, &threads))
		return 0;
	for (size_t i = 0; i < threads.gl_pathc; i++)
		most = MAX(most, getpriority(PRIO_PROCESS, atoi(basename(threads.gl_pathv[i]))));
	globfree(&threads);
	return most;
}

static long ask_worker(const char *status, const struct host_request *request)
{
	const char *what = strchr(request->name, '/') + 1;
	pid_t pid = read_field(status, "Pid:");

	if (!strcmp(what, "count"))
		return 1;
	if (!strcmp(what, "threads"))
		return read_field(status, "Threads:");
	if (!strcmp(what, "cpu_ms"))
		return process_cpu_ms(pid);
	if (!strcmp(what, "nice"))
		return nicest_thread(pid);
	return walk_mappings(pid, request->value);
}

static long ask_workers(long uid, const struct host_request *request)
{
	glob_t processes;
	long sum = 0;

	if (uid <= 0 || glob("/proc/[0-9]*/status", 0, NULL, &processes))
		return -1;
	for (size_t i = 0; i < processes.gl_pathc; i++)
		if (read_field(processes.gl_pathv[i], "Uid:") == uid)
			sum += ask_worker(processes.gl_pathv[i], request);
	globfree(&processes);
	if (request->value[0])
		return sum == 1 ? 0 : -1;
	return sum;
}

static long answer(unsigned int cid, const struct host_request *request)
{
	char dir[PATH_MAX];

	if (!strncmp(request->name, "sim/", 4))
		return host_access(HOST_SIM_DIR, request);
	if (!strncmp(request->name, "memory/", 7))
		return read_field("/proc/meminfo", request->name + 7);
	if (!find_vm(cid, dir))
		return -1;
	if (!strncmp(request->name, "vm/", 3))
		return host_access(dir, request);
	if (!strncmp(request->name, "workers/", 8))
		return ask_workers(vm_setting(dir, "uid"), request);
	return -1;
}

static void serve(int listener)
{
	struct sockaddr_vm peer;
	socklen_t length = sizeof(peer);
	struct host_request request;
	int fd = accept(listener, (struct sockaddr *)&peer, &length);

	if (fd < 0)
		err(1, "accept");
	if (recv(fd, &request, sizeof(request), MSG_WAITALL) == sizeof(request)) {
		long value;

		request.name[sizeof(request.name) - 1] = '\0';
		request.value[sizeof(request.value) - 1] = '\0';
		value = answer(peer.svm_cid, &request);
		send(fd, &value, sizeof(value), MSG_NOSIGNAL);
	}
	close(fd);
}

int main(void)
{
	struct sockaddr_vm address = {
		.svm_family = AF_VSOCK,
		.svm_cid = VMADDR_CID_ANY,
		.svm_port = HOST_AGENT_PORT,
	};
	int listener = socket(AF_VSOCK, SOCK_STREAM, 0);
	pid_t pid;

	if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof(address)) ||
	    listen(listener, 16))
		err(1, "cannot listen on vsock port %d", HOST_AGENT_PORT);

	pid = fork();
	if (pid < 0)
		err(1, "fork");
	if (pid) {
		printf("%d\n", pid);
		return 0;
	}
	close(STDOUT_FILENO);
	for (;;)
		serve(listener);
}
