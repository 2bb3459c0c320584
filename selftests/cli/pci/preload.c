// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a bus of plain files answer as sysfs does: a write under /sys/bus/pci runs the script
 * "pci-core", lasts as long as that does, and fails with its status as the errno.
 */
#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define PCI_BUS	"/sys/bus/pci/"

/* While /run/hurry is there, the command's patience runs out at once. */
int usleep(useconds_t microseconds)
{
	struct timespec time = { microseconds / 1000000, microseconds % 1000000 * 1000 };

	return access("/run/hurry", F_OK) ? nanosleep(&time, NULL) : 0;
}

ssize_t write(int fd, const void *buf, size_t count)
{
	char link[32], path[PATH_MAX] = "", text[64];
	char script[] = "pci-core", *argv[] = { script, path, text, NULL };
	int status;
	pid_t pid;

	snprintf(link, sizeof(link), "/proc/self/fd/%d", fd);
	if (readlink(link, path, sizeof(path) - 1) < 0 || strncmp(path, PCI_BUS, strlen(PCI_BUS)))
		return syscall(SYS_write, fd, buf, count);

	snprintf(text, sizeof(text), "%.*s", (int)count, (const char *)buf);
	unsetenv("LD_PRELOAD");
	if (posix_spawnp(&pid, *argv, NULL, NULL, argv, environ) || waitpid(pid, &status, 0) < 0)
		abort();
	errno = WEXITSTATUS(status);
	return errno ? -1 : (ssize_t)count;
}
