// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: nuisance SOCKET|vsock cut | deaf SIZE | flood
 *
 * A client of the wire protocol whose messages are sound but whose manners are
 * not. The last two modes answer each line of input with a line, and go on until
 * the input ends.
 */
#include <err.h>
#include <pthread.h>
#include <sys/socket.h>

#include "lib/visit.h"

#define MEMORY		0x7e000001
#define UNKNOWN_CLASS	0xfffe

/* Far more than the broker and the sockets may hold for one VM. */
#define DEAF_REQUESTS	4096
#define DEAF_BYTES	(256 * MIB)
#define STALL_SECONDS	2

/* More than the VM's limits, which the suite sets. */
#define TOO_MANY	32

static const char *address;

static void must(int status, const char *what)
{
	if (status)
		errx(1, "%s: %s (%#x)", what, status < 0 ? strerror(-status) : "status", status);
}

static void begin(struct visit *visit)
{
	must(visit_begin(visit, address), "connecting");
	must(visit_alloc_page(visit, MEMORY), "allocating");
}

struct message {
	struct nvb_header header;
	NVOS54_PARAMETERS args;
	char params[];
};

/* A firmware control, whose reply is as long as it is. It takes @total bytes on the wire. */
static struct message *long_message(const struct visit *visit, size_t total)
{
	struct message *message = anon_map(total);

	if (!message)
		err(1, "mmap");
	message->header = (struct nvb_header){
		.type = NVB_MSG_IOCTL,
		.size = total - sizeof(message->header),
		.process = visit->peer.process,
		.target = visit->ctl,
		.arg = NVB_IOCTL_ARG(NV_ESC_RM_CONTROL, sizeof(message->args)),
	};
	message->args = (NVOS54_PARAMETERS){
		.hClient = visit->client,
		.hObject = visit->client,
		.cmd = RM_FIRMWARE,
		.params = VISIT_PRESENT,
		.paramsSize = total - sizeof(*message),
	};
	return message;
}

/* Hangs up inside a header, after it, inside a payload, and inside a reply. */
static void cut(void)
{
	const size_t header = sizeof(struct nvb_header), total = 512 * KIB;
	const size_t lengths[] = { header - 1, header, total - 1, total };

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct nvb_header reply;
		struct visit visit;

		begin(&visit);
		if (send(visit.peer.fd, long_message(&visit, total), lengths[i], 0) != lengths[i])
			err(1, "sending %zu bytes", lengths[i]);
		if (lengths[i] == total &&
		    (recv(visit.peer.fd, &reply, header, MSG_WAITALL) != header ||
		     reply.size != total - header))
			errx(1, "the long reply did not start");
		visit_end(&visit);
	}
}

static void answer_lines(const char *(*answer)(void))
{
	char line[64];

	while (fgets(line, sizeof(line), stdin)) {
		puts(answer());
		fflush(stdout);
	}
}

static const char *say_ok(void)
{
	return "ok";
}

/* Sends until the broker stops reading, and never reads. */
static void deaf(size_t size)
{
	struct timeval stall = { .tv_sec = STALL_SECONDS };
	struct message *message;
	struct visit visit;
	size_t sent = 0;

	begin(&visit);
	message = long_message(&visit, size);
	setsockopt(visit.peer.fd, SOL_SOCKET, SO_SNDTIMEO, &stall, sizeof(stall));
	for (;;) {
		ssize_t length = send(visit.peer.fd, (char *)message + sent % size,
				      size - sent % size, MSG_NOSIGNAL);

		if (length < 0 && errno == EAGAIN)
			break;
		if (length < 0)
			err(1, "send");
		sent += length;
		if (sent > DEAF_BYTES || sent / size > DEAF_REQUESTS)
			errx(1, "the broker took %zu requests, and still reads", sent / size);
	}
	answer_lines(say_ok);
}

/* Each of these does a batch, and returns how many of its tries came out as they should. */
static long make_calls(struct visit *visit)
{
	must(visit_ping(visit), "a valid call");
	return 1;
}

static long make_refused_calls(struct visit *visit)
{
	return visit_alloc(visit, visit->ctl, visit->client, 1, UNKNOWN_CLASS, NULL, 0) > 0;
}

static long ring_doorbells(struct visit *visit)
{
	struct nvb_header bells[128];

	/* Every other one is for no process at all. */
	for (size_t i = 0; i < ARRAY_SIZE(bells); i++)
		bells[i] = (struct nvb_header){ NVB_MSG_DOORBELL,
						.process = i % 2 ? visit->peer.process : ~i };
	if (send(visit->peer.fd, bells, sizeof(bells), MSG_NOSIGNAL) != sizeof(bells))
		err(1, "a doorbell");
	return ARRAY_SIZE(bells);
}

/* Counts those that were refused. */
static long open_connections(struct visit *unused)
{
	struct nvb_hello hello = peer_hello();
	struct visit visits[TOO_MANY];
	long refused = 0;

	for (size_t i = 0; i < TOO_MANY; i++)
		refused += visit_connect(&visits[i], address) ||
			   peer_greet(&visits[i].peer, &hello);
	for (size_t i = 0; i < TOO_MANY; i++)
		visit_end(&visits[i]);
	return refused;
}

/* Likewise. */
static long start_processes(struct visit *visit)
{
	__u32 started[TOO_MANY];
	size_t count = 0;
	long refused = 0;

	for (size_t i = 0; i < TOO_MANY; i++) {
		if (peer_start(&visit->peer))
			refused++;
		else
			started[count++] = visit->peer.process;
	}
	while (count--)
		must(peer_call(&visit->peer,
			       (struct nvb_header){ NVB_MSG_END, .target = started[count] }, NULL),
		     "ending a process");
	return refused;
}

static struct flood {
	const char *name;
	long (*batch)(struct visit *visit);
	long enough;
	long count;
	struct visit visit;
} floods[] = {
	{ "calls", make_calls, 1000 },
	{ "refused calls", make_refused_calls, 1000 },
	{ "doorbells", ring_doorbells, 1000 },
	{ "refused connections", open_connections, 50 },
	{ "refused processes", start_processes, 50 },
};

static void *keep_flooding(void *argument)
{
	struct flood *flood = argument;

	for (;;)
		poke(&flood->count, flood->count + flood->batch(&flood->visit));
	return NULL;
}

/* Starts with "enough" once there has been enough of every kind since the start. */
static const char *count_floods(void)
{
	static char text[256];
	bool enough = true;
	int length;

	for (size_t i = 0; i < ARRAY_SIZE(floods); i++)
		enough &= peek(&floods[i].count) >= floods[i].enough;
	length = sprintf(text, enough ? "enough" : "too few");
	for (size_t i = 0; i < ARRAY_SIZE(floods); i++)
		length += sprintf(text + length, ", %ld %s", peek(&floods[i].count),
				  floods[i].name);
	return text;
}

static void flood(void)
{
	pthread_t thread;

	for (size_t i = 0; i < ARRAY_SIZE(floods); i++)
		begin(&floods[i].visit);
	for (size_t i = 0; i < ARRAY_SIZE(floods); i++)
		must(-pthread_create(&thread, NULL, keep_flooding, &floods[i]), "a thread");
	answer_lines(count_floods);
}

int main(int argc, char **argv)
{
	address = argv[1];
	if (argc == 3 && !strcmp(argv[2], "cut"))
		cut();
	else if (argc == 4 && !strcmp(argv[2], "deaf") && atol(argv[3]) >= (long)PAGE)
		deaf(atol(argv[3]));
	else if (argc == 3 && !strcmp(argv[2], "flood"))
		flood();
	else
		errx(2, "usage: nuisance SOCKET|vsock cut | deaf SIZE | flood");
	return 0;
}
