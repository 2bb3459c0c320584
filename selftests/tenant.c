// SPDX-License-Identifier: GPL-2.0
/*
 * A user of the driver that a shell suite steers, so that the host can act
 * between its steps. It reads one command a line and answers with one line:
 * "ok", a number, or what went wrong. The commands are in the table at the end.
 */
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>

#include "lib/buffer.h"
#include "lib/copier.h"
#include "lib/cuda.h"

#include <ctrl/ctrl2080/ctrl2080event.h>

#define SIZE (64 * KIB)

/* Those that need no GPU come first. */
static const enum buffer_kind kinds[] = {
	BUFFER_DEVICELESS, BUFFER_MANAGED, BUFFER_SYSTEM, BUFFER_VIDEO,
};

/* Every tenant's first buffer has this handle. */
#define FIRST_BUFFER	0x7e000001
#define VIDEO_BUFFER	(FIRST_BUFFER + 2)

static struct rm rm = { .ctl = -1, .gpu = -1 };
static struct buffer buffers[ARRAY_SIZE(kinds)];
static struct view views[ARRAY_SIZE(kinds)];
static size_t held;
static pthread_t blocker;
static bool touching;
static long churned;

static const char *describe(int status)
{
	static char text[16];

	if (status <= 0)
		return status ? strerrorname_np(-status) : "ok";
	snprintf(text, sizeof(text), "%#x", status);
	return text;
}

static const char *do_open(NvHandle unused)
{
	rm_close(&rm);
	return describe(rm_open(&rm) ?: rm_has_gpu() ? rm_attach(&rm) : 0);
}

static const char *do_client(NvHandle unused)
{
	static char text[16];

	snprintf(text, sizeof(text), "%#x", rm.client);
	return text;
}

static const char *do_pid(NvHandle unused)
{
	static char text[16];

	snprintf(text, sizeof(text), "%d", getpid());
	return text;
}

static const char *do_cuda(NvHandle unused)
{
	void *ctx;

	return describe(cuda_start() ?: cuda_context(&ctx, 0, 0));
}

static const char *do_ping(NvHandle unused)
{
	return describe(rm_ping(&rm));
}

static const char *do_map(NvHandle unused)
{
	rm.next_handle = FIRST_BUFFER;
	for (held = 0; held < ARRAY_SIZE(kinds); held++) {
		int status;

		if (buffer_needs_gpu(kinds[held]) && !rm.device)
			break;
		buffers[held] = (struct buffer){ &rm, kinds[held], SIZE };
		status = buffer_alloc(&buffers[held]) ?: view_open(&buffers[held], &views[held]);
		if (status)
			return describe(status);
		pattern_fill(views[held].at, SIZE, getpid() + held);
	}
	return "ok";
}

static const char *do_pin(NvHandle unused)
{
	return describe(rm_pin(&rm, rm_handle(&rm), anon_map(SIZE), SIZE, 0));
}

static const char *do_check(NvHandle unused)
{
	for (size_t i = 0; i < held; i++)
		if (!pattern_holds(views[i].at, SIZE, getpid() + i))
			return "the data has changed";
	if (held && rm_alloc_deviceless(&rm, FIRST_BUFFER, PAGE, 0, 0) == NV_OK)
		return "the object is gone";
	return describe(rm_ping(&rm));
}

static void *touch_for_ever(void *unused)
{
	for (;;) {
		for (size_t i = 0; i < held; i++)
			peek(views[i].at + SIZE / 2);
		usleep(5000);
	}
	return NULL;
}

static void stop_touching(int signal)
{
	poke(&touching, false);
	for (;;)
		pause();
}

static const char *do_touch(NvHandle unused)
{
	pthread_t toucher;

	touching = true;
	signal(SIGBUS, stop_touching);
	return describe(-pthread_create(&toucher, NULL, touch_for_ever, NULL));
}

static const char *do_unmapped(NvHandle unused)
{
	for (size_t i = 0; i < held; i++)
		if (!eventually(signal_on_read(views[i].at) == SIGBUS))
			return "a mapping gives no SIGBUS";
	return "ok";
}

static const char *do_lost(NvHandle unused)
{
	struct pollfd poller = { rm.ctl, POLLIN };

	if (poll(&poller, 1, PATIENCE_MS) != 1 || !(poller.revents & (POLLHUP | POLLERR)))
		return "poll() saw no hang-up";

	/* The thread of "touch" must have met its signal before the handler changes. */
	if (!eventually(!peek(&touching)))
		return "the thread that reads got no SIGBUS";
	return do_unmapped(0);
}

static void *call_slowly(void *unused)
{
	return (void *)(intptr_t)rm_slow(&rm);
}

static const char *do_block(NvHandle unused)
{
	return describe(-pthread_create(&blocker, NULL, call_slowly, NULL));
}

/* With a client of its own, so that it waits for no other call. */
static void *pin_slowly(void *pages)
{
	size_t size = (uintptr_t)pages * PAGE;
	struct rm own;

	return (void *)(intptr_t)(rm_open(&own) ?: rm_attach(&own) ?:
				  rm_pin(&own, rm_handle(&own), anon_map(size), size, 0));
}

static const char *do_pinning(NvHandle pages)
{
	return describe(-pthread_create(&blocker, NULL, pin_slowly, (void *)(uintptr_t)pages));
}

static const char *do_managed(NvHandle unused)
{
	static char text[24];

	snprintf(text, sizeof(text), "%p", views[1].at + SIZE / 2);
	return text;
}

/* The driver refuses the long control, after it has all been sent. */
static int churn_once(struct rm *own, void *pages)
{
	struct buffer buffer = { own, churned % 2 ? BUFFER_VIDEO : BUFFER_SYSTEM, SIZE };
	NvHandle pinned = rm_handle(own);
	struct view view;
	int status = rm_control(own, own->subdevice, RM_FIRMWARE, pages, SIZE);

	if (status < 0)
		return status;
	return buffer_alloc(&buffer) ?: view_open(&buffer, &view) ?:
	       rm_pin(own, pinned, pages, SIZE, 0) ?: rm_free(own, pinned) ?:
	       view_close(&buffer, &view) ?: buffer_free(&buffer);
}

static void *churn(void *unused)
{
	void *pages = anon_map(SIZE);
	struct rm own;
	int status = rm_open(&own) ?: rm_attach(&own);

	while (!status) {
		status = churn_once(&own, pages);
		poke(&churned, churned + !status);
	}
	return (void *)(intptr_t)status;
}

static const char *do_churn(NvHandle unused)
{
	int error = pthread_create(&blocker, NULL, churn, NULL);

	return error || eventually(peek(&churned) >= 2) ? describe(-error) : "it does not run";
}

static const char *do_join(NvHandle unused)
{
	void *status;

	pthread_join(blocker, &status);
	return describe((intptr_t)status);
}

static const char *do_copier(NvHandle unused)
{
	return copier_prepare();
}

static const char *do_copy(NvHandle unused)
{
	return copier_start();
}

static const char *do_copied(NvHandle unused)
{
	return copier_wait();
}

static const char *do_progress(NvHandle unused)
{
	return copier_progress();
}

static const char *do_listen(NvHandle notifier)
{
	NV2080_CTRL_EVENT_SET_NOTIFICATION_PARAMS arm = {
		.event = notifier,
		.action = NV2080_CTRL_EVENT_SET_NOTIFICATION_ACTION_REPEAT,
	};
	NV0005_ALLOC_PARAMETERS params = {
		.hParentClient = rm.client,
		.hSrcResource = rm.subdevice,
		.hClass = NV01_EVENT_OS_EVENT,
		.notifyIndex = notifier,
		.data = (NvP64)(uintptr_t)rm.gpu,
	};

	return describe(rm_os_event(rm.gpu, NV_ESC_ALLOC_OS_EVENT, rm.client) ?:
			rm_alloc(&rm, rm.subdevice, rm_handle(&rm), NV01_EVENT_OS_EVENT, &params) ?:
			rm_control(&rm, rm.subdevice, NV2080_CTRL_CMD_EVENT_SET_NOTIFICATION, &arm,
				   sizeof(arm)));
}

static const char *do_hangup(NvHandle unused)
{
	struct pollfd poller = { rm.gpu, POLLIN };

	if (poll(&poller, 1, PATIENCE_MS) != 1 || !(poller.revents & POLLHUP))
		return "poll() saw no hang-up";
	return "ok";
}

static const char *do_control(NvHandle command)
{
	char params[RM_FIRMWARE_SIZE] = {};

	return describe(rm_control(&rm, rm.subdevice, command, params, sizeof(params)));
}

static const char *do_firmware(NvHandle size)
{
	return describe(rm_control(&rm, rm.subdevice, RM_FIRMWARE, anon_map(size), size));
}

static const char *do_class(NvHandle class)
{
	return describe(rm_alloc(&rm, rm.client, rm_handle(&rm), class, NULL));
}

static const char *do_escape(NvHandle number)
{
	NVOS38_PARAMETERS args = {};

	return describe(rm_escape(rm.ctl, number, &args, sizeof(args)) ?: args.status);
}

static const char *do_flood(NvHandle count)
{
	while (count--)
		if (rm_alloc(&rm, rm.client, 1, 0xfffe, NULL) == NV_OK)
			return "a call was not refused";
	return "ok";
}

static int name_as_device_share(NvHandle client)
{
	NV0080_ALLOC_PARAMETERS params = { .deviceId = 1, .hClientShare = client };

	return rm_alloc(&rm, rm.client, rm_handle(&rm), NV01_DEVICE_0, &params);
}

static int name_as_event_parent(NvHandle client)
{
	NV0005_ALLOC_PARAMETERS params = { .hParentClient = client, .hClass = NV01_EVENT_OS_EVENT };

	return rm_alloc(&rm, rm.client, rm_handle(&rm), NV01_EVENT_OS_EVENT, &params);
}

static int name_to_uvm(NvHandle client)
{
	UVM_MAP_EXTERNAL_ALLOCATION_PARAMS params = {
		.base = UVM_TEST_BASE,
		.length = SIZE,
		.rmCtrlFd = rm.ctl,
		.hClient = client,
		.hMemory = FIRST_BUFFER,
	};
	int uvm = uvm_open(), status = uvm_call(uvm, UVM_MAP_EXTERNAL_ALLOCATION, &params);

	close(uvm);
	return status;
}

/* The driver itself would let several of these through. */
static const char *do_trespass(NvHandle client)
{
	struct rm theirs = { .ctl = rm.ctl, .client = client };
	struct buffer buffer = { &theirs, BUFFER_DEVICELESS, SIZE, .memory = FIRST_BUFFER };
	char params[RM_FIRMWARE_SIZE] = {};
	static char text[64];
	struct view view;
	const struct {
		const char *name;
		int status;
	} tries[] = {
		{ "control", rm_ping(&theirs) },
		{ "firmware control",
		  rm_control(&theirs, rm.subdevice, RM_FIRMWARE, params, sizeof(params)) },
		{ "allocate", rm_alloc_deviceless(&theirs, 1, PAGE, 0, 0) },
		{ "map", view_prepare(&buffer, &view, 0, SIZE, 0) },
		{ "duplicate from", rm_dup(&rm, rm.client, rm_handle(&rm), client, FIRST_BUFFER) },
		{ "duplicate into", rm_dup(&theirs, client, 1, rm.client, FIRST_BUFFER) },
		{ "share with", rm_share(&rm, rm.client, RS_SHARE_TYPE_CLIENT, client) },
		{ "OS event", rm_os_event(rm.ctl, NV_ESC_ALLOC_OS_EVENT, client) },
		{ "device share", name_as_device_share(client) },
		{ "event parent", name_as_event_parent(client) },
		{ "UVM mapping", name_to_uvm(client) },
		{ "free an object", rm_free(&theirs, FIRST_BUFFER) },
		{ "free the client", rm_free(&theirs, client) },
	};

	for (size_t i = 0; i < ARRAY_SIZE(tries); i++) {
		if (tries[i].status != NV_ERR_INVALID_CLIENT) {
			snprintf(text, sizeof(text), "%s gave %s", tries[i].name,
				 describe(tries[i].status));
			return text;
		}
	}
	return "ok";
}

static const char *do_share(NvHandle unused)
{
	return describe(rm_share(&rm, VIDEO_BUFFER, RS_SHARE_TYPE_ALL, 0));
}

static const char *do_take(NvHandle client)
{
	return describe(rm_dup(&rm, rm.device, rm_handle(&rm), client, VIDEO_BUFFER));
}

static const char *do_twin(NvHandle client)
{
	struct rm twin = { .ctl = rm.ctl, .client = client };

	/* Were it the other tenant's client, the buffer's handle would be taken. */
	return describe(rm_new_client(twin.ctl, &twin.client) ?:
			rm_alloc_deviceless(&twin, FIRST_BUFFER, PAGE, 0, 0) ?:
			rm_free(&twin, twin.client));
}

static const struct {
	const char *name;
	const char *(*run)(NvHandle argument);
} commands[] = {
	{ "open", do_open },		/* a new client, with a device if there is a GPU */
	{ "client", do_client },	/* print its handle */
	{ "pid", do_pid },
	{ "cuda", do_cuda },		/* make a CUDA context */
	{ "ping", do_ping },
	{ "map", do_map },		/* one buffer of each kind, with a pattern */
	{ "pin", do_pin },
	{ "check", do_check },		/* all that is still as it was */
	{ "touch", do_touch },		/* keep reading the buffers, in a thread */
	{ "unmapped", do_unmapped },	/* the buffers give SIGBUS */
	{ "lost", do_lost },		/* descriptors and mappings show that the broker is gone */
	{ "block", do_block },		/* call RM_SLOW, in a thread */
	{ "pinning", do_pinning },	/* PAGES: pin that many, in a thread */
	{ "churn", do_churn },		/* in a thread, make and free buffers until that fails */
	{ "join", do_join },		/* the result of the last of those three */
	{ "managed", do_managed },	/* print the managed address that "touch" reads */
	{ "copier", do_copier },	/* make a CUDA context, and copy once */
	{ "copy", do_copy },		/* keep copying, in a thread */
	{ "copied", do_copied },	/* all copies were right, and more are being made */
	{ "progress", do_progress },	/* print how many */
	{ "listen", do_listen },	/* NOTIFIER: ask for its events on the GPU's descriptor */
	{ "hangup", do_hangup },	/* that descriptor hangs up */
	{ "control", do_control },	/* NUMBER */
	{ "firmware", do_firmware },	/* SIZE: a listed firmware control */
	{ "class", do_class },		/* NUMBER */
	{ "escape", do_escape },	/* NUMBER */
	{ "flood", do_flood },		/* COUNT refused calls */
	{ "trespass", do_trespass },	/* CLIENT: every use of it is refused */
	{ "share", do_share },		/* the video buffer, with everyone */
	{ "take", do_take },		/* CLIENT: duplicate its video buffer */
	{ "twin", do_twin },		/* CLIENT: make, use and free our own of that number */
};

int main(void)
{
	char line[128];

	while (fgets(line, sizeof(line), stdin)) {
		const char *answer = "no such command";
		size_t length = strcspn(line, "\n ");

		for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
			if (strlen(commands[i].name) == length &&
			    !strncmp(commands[i].name, line, length))
				answer = commands[i].run(strtoul(line + length, NULL, 0));
		puts(answer);
		fflush(stdout);
	}
	return 0;
}
