/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A test's view of the host. A name is one of:
 *
 *   sim/FILE       a debugfs file of the simulated driver
 *   vm/FILE        a configfs file of the caller's VM
 *   memory/KEY     a line of the host's /proc/meminfo
 *   workers/WHAT   summed over that VM's workers: "count", "threads", "cpu_ms",
 *                  "nice" (of the nicest thread), or "mapped", the bytes
 *                  that they map from the driver
 *
 * Writing "SIZE SEED" to workers/exchange finds the driver's mapping of that size
 * which holds that pattern, and writes the next pattern there.
 *
 * Natively only the first kind exists. A guest asks host_agent, over vsock.
 */
#ifndef SELFTESTS_HOST_H
#define SELFTESTS_HOST_H

#include "util.h"

#define HOST_AGENT_PORT	9998
#define HOST_SIM_DIR	"/sys/kernel/debug/nvsim"

/* One a connection. The answer is a long: the file's number, 0 for a write, or -1. */
struct host_request {
	char name[64];
	char value[64];		/* empty to read */
};

/* Returns the number in a file, or -1. */
long host_read(const char *name);
__printf(2, 3) bool host_write(const char *name, const char *format, ...);

/* Whether the driver is the simulator, and its files are within reach. */
bool host_has_sim(void);

/* Whether this is a guest, and its VM's files are within reach. */
bool host_has_vm(void);

/* Carries out @request on the file of that name in @dir. */
long host_access(const char *dir, const struct host_request *request);

#endif
