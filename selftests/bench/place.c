// SPDX-License-Identifier: GPL-2.0
/* Starts guests and agents, and speaks to the agents. */
#include <err.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>

#include "place.h"

/* Far from the CIDs that people choose, since a host with a GPU may have VMs of its own. */
#define FIRST_CID	2000000000UL
#define CIDS_FOR_EACH	32

#define SETTLE_MS	50

char failure[256];

static struct place native, guests[2];

void fail(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!*failure)
		vsnprintf(failure, sizeof(failure), format, args);
	va_end(args);
}

void shell(const char *format, ...)
{
	char *command;
	va_list args;

	va_start(args, format);
	if (vasprintf(&command, format, args) < 0)
		err(1, "cannot hold a command");
	va_end(args);
	if (reap(spawn(dup2(STDERR_FILENO, STDOUT_FILENO) < 0 ||
		       execlp("sh", "sh", "-c", command, NULL))))
		fail("'%s' failed", command);
	free(command);
}

unsigned long spare_cid(unsigned int index)
{
	return FIRST_CID + getpid() * CIDS_FOR_EACH + ARRAY_SIZE(guests) + index;
}

void place_tell(struct place *place, const char *format, ...)
{
	va_list args;

	if (*failure)
		return;
	va_start(args, format);
	vfprintf(place->to, format, args);
	va_end(args);
	fputc('\n', place->to);
	fflush(place->to);
}

char *place_hear(struct place *place)
{
	const char *where = *place->vm ? "in a guest" : "natively";

	if (*failure)
		return "";
	if (getline(&place->answer, &place->room, place->from) < 0)
		errx(1, "the agent that runs %s has gone", where);
	place->answer[strcspn(place->answer, "\n")] = '\0';
	if (!strncmp(place->answer, "ok", 2))
		return place->answer + 2;
	fail("%s: %s", where, place->answer);
	return "";
}

void place_stop(struct place *place)
{
	char earlier[sizeof(failure)];

	memcpy(earlier, failure, sizeof(failure));
	*failure = '\0';
	place_ask(place, "stop");
	if (*place->vm) {
		if (!eventually(!place_read(place, "files")))
			fail("the host still holds the guest's files");
		sleep_ms(SETTLE_MS);
	}
	if (*earlier)
		memcpy(failure, earlier, sizeof(failure));
}

double place_read(const struct place *place, const char *file)
{
	char path[128], text[128], *at = text;
	double sum = 0;

	snprintf(path, sizeof(path), "/sys/kernel/config/nvbroker/vms/%s/%s", place->vm, file);
	if (!read_text(path, text, sizeof(text)))
		return NAN;
	while ((at = strpbrk(at, "0123456789")))
		sum += strtoull(at, &at, 10);
	return sum;
}

static int become_agent(const struct place *place, int input, int output)
{
	char *self = realpath("/proc/self/exe", NULL);

	if (!self || dup2(input, STDIN_FILENO) < 0 || dup2(output, STDOUT_FILENO) < 0)
		return 1;
	if (*place->vm)
		return execlp("guest", "guest", "run", place->vm, "--", self, "agent", NULL);
	return execl(self, self, "agent", NULL);
}

static void start_agent(struct place *place)
{
	int to[2], from[2];

	if (pipe2(to, O_CLOEXEC) || pipe2(from, O_CLOEXEC))
		err(1, "cannot make a pipe");
	place->agent = spawn(become_agent(place, to[0], from[1]));
	close(to[0]);
	close(from[1]);
	place->to = fdopen(to[1], "w");
	place->from = fdopen(from[0], "r");
	if (place->agent < 0 || !place->to || !place->from)
		err(1, "cannot start an agent");
	place_hear(place);
}

struct place *place_native(void)
{
	if (!native.agent)
		start_agent(&native);
	return &native;
}

static void stop_guests(void)
{
	for (struct place *place = guests; place < guests + ARRAY_SIZE(guests); place++) {
		if (place->to)
			fclose(place->to);
		if (place->agent > 0) {
			kill(place->agent, SIGTERM);
			reap(place->agent);
		}
		if (place->vmm)
			shell("guest stop %s", place->vm);
		*place = (struct place){};
	}
}

static struct place *need_guest(unsigned int index)
{
	struct place *place = &guests[index];
	char command[64];
	FILE *output;

	if (place->vmm)
		return place;
	snprintf(place->vm, sizeof(place->vm), "bench-%d-%u", getpid(), index);
	place->cid = FIRST_CID + getpid() * CIDS_FOR_EACH + index;
	shell("guest start %s --cid %lu --no-shim %s", place->vm, place->cid, options.vm);
	if (*failure)
		errx(1, "%s", failure);
	snprintf(command, sizeof(command), "guest pid %s", place->vm);
	output = popen(command, "re");
	if (!output || fscanf(output, "%d", &place->vmm) != 1 || pclose(output))
		errx(1, "'%s' failed", command);
	atexit(stop_guests);
	start_agent(place);
	return place;
}

static struct place *need_shim(unsigned int index, const char *transport)
{
	struct place *place = need_guest(index);
	char spin[32] = "";

	if (place->transport && !strcmp(place->transport, transport))
		return place;
	if (options.spin_us >= 0)
		snprintf(spin, sizeof(spin), "spin_us=%ld", options.spin_us);
	place_ask(place, "shim %s %s %s", transport, spin, options.shim);
	if (*failure)
		errx(1, "cannot load nvidia-shim.ko %s", failure);
	place->transport = transport;
	return place;
}

struct place *place_without_shim(void)
{
	return need_guest(0);
}

struct place *place_ring(void)
{
	return need_shim(0, "ring=Y");
}

struct place *place_vsock(void)
{
	return need_shim(1, "ring=N");
}

struct place *place_neighbour(void)
{
	return need_shim(1, "ring=Y");
}
