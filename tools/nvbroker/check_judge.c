// SPDX-License-Identifier: GPL-2.0
/*
 * Runs the policy core beside a native workload. Each call is gathered as the shim
 * would gather it, and prepared. Whatever the verdict, the driver then gets the
 * workload's own call, and the core completes it with what the driver wrote.
 */
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

#include "../../common/nvidia.h"
#include "../../common/protocol.h"
#include "../../host/core/call.h"
#include "check_judge.h"
#include "output.h"

/* The kernel's own results, for a call that is to be made again, start here. */
#define FIRST_RESTART	512

struct trial {
	pid_t thread;
	struct nvb_walk walk;		/* of the workload's memory */
	struct nvb_call call;
	bool prepared;
	u32 pin;
};

/* NV_ESC_IOCTL_XFER_CMD's argument. */
struct wrapped_escape {
	u32 number, size;
	u64 address;
};

static bool peek(pid_t thread, void *to, u64 address, size_t size)
{
	struct iovec ours = { to, size }, theirs = { (void *)address, size };

	return process_vm_readv(thread, &ours, 1, &theirs, 1, 0) == (ssize_t)size;
}

static bool fetch(struct nvb_walk *walk, const struct nvb_buffer *buffer)
{
	void *to = (void *)walk->payload + buffer->offset;

	memset(to, 0, ALIGN(buffer->size, 8));
	return (!buffer->address && buffer->read_only) ||
	       peek(container_of(walk, struct trial, walk)->thread, to, buffer->address,
		    buffer->size);
}

/* Descriptors and pages to pin go to the core by their ids. */
static void name_things(struct workload *workload, struct trial *trial)
{
	const struct nvb_field *field;
	const struct nvb_part *part;

	nvb_for_each_part(part, &trial->walk) {
		nvb_for_each_field(field, trial->walk.profile, part->rule) {
			void *at = (void *)trial->walk.payload + part->offset + field->offset;

			if (field->type == NVB_FIELD_FD && (s32)nvb_load32(at) >= 0) {
				const struct nvb_file *file = workload_file(workload, trial->thread,
									    nvb_load32(at));

				nvb_store32(at, file ? file->entry.key : NVB_FOREIGN_FILE);
			} else if (field->type == NVB_FIELD_PIN && !trial->pin) {
				trial->pin = nvb_pin_add(&workload->peer,
							 must(malloc(sizeof(struct nvb_pin))));
				nvb_store64(at, trial->pin);
			}
		}
	}
}

/* Returns false for a call that the shim would fail, as the driver does, and never send. */
static bool gather(struct judge *judge, struct trial *trial, const struct watched_ioctl *made,
		   const struct nvb_file *file)
{
	struct wrapped_escape escape = { made->cmd, 0, made->argument };
	struct nvb_call *call = &trial->call;
	enum nvb_fault fault;
	void *payload;

	if (file->minor != NVB_MINOR_UVM) {
		escape.number = _IOC_NR(made->cmd);
		escape.size = _IOC_SIZE(made->cmd);
		if (escape.number == NV_ESC_IOCTL_XFER_CMD &&
		    (escape.size != sizeof(escape) ||
		     !peek(made->thread, &escape, made->argument, sizeof(escape)) ||
		     escape.size > _IOC_SIZEMASK))
			return false;
	}
	trial->walk.profile = judge->workload.state.profile;
	trial->walk.payload = judge->scratch;
	trial->walk.fetch = fetch;
	fault = nvb_walk(&trial->walk, nvb_node_of(file->minor), escape.number, escape.size,
			 escape.address);
	if (fault == NVB_FAULT_UNREADABLE && !trial->walk.nr_buffers)
		return false;
	if (!fault)
		name_things(&judge->workload, trial);

	payload = must(malloc(2 * trial->walk.size + 1));
	call->peer = &judge->workload.peer;
	call->garbage = &judge->workload.garbage;
	call->file_id = file->entry.key;
	call->number = escape.number;
	call->argument_size = escape.size;
	call->size = trial->walk.size;
	call->request = memcpy(payload, judge->scratch, call->size);
	call->data = payload + call->size;
	return true;
}

static struct json_object *describe(pid_t thread, const char *kind, u32 number, const char *name,
				    const char *reason, u32 size)
{
	__autofree char *path = format("/proc/%d/comm", thread);
	__autofree char *program = read_text(path);
	struct json_object *row = must(json_object_new_object());

	json_set_number(row, "count", 0);
	json_set_text(row, "kind", kind);
	json_set_number(row, "number", number);
	json_set_text(row, "name", name);
	json_set_text(row, "reason", reason);
	json_set_number(row, "size", size);
	json_set_text(row, "program", program);
	return row;
}

static bool same_refusal(struct json_object *a, struct json_object *b)
{
	static const char *const keys[] = { "number", "kind", "name", "reason", "size" };

	for (size_t i = 0; i < ARRAY_SIZE(keys); i++)
		if (!json_object_equal(json_object_object_get(a, keys[i]),
				       json_object_object_get(b, keys[i])))
			return false;
	return true;
}

/* Takes @row. Of like refusals, the first describes them all. */
static void count_refusal(struct judge *judge, struct json_object *row)
{
	size_t i = 0, known = json_object_array_length(judge->refused);

	while (i < known && !same_refusal(json_object_array_get_idx(judge->refused, i), row))
		i++;
	if (i < known)
		json_object_put(row);
	else
		json_object_array_add(judge->refused, row);
	row = json_object_array_get_idx(judge->refused, i);
	json_object_int_inc(json_object_object_get(row, "count"), 1);
	judge->refusals++;
}

static void add_answer(struct json_object *row, const char *key, u32 status, int result)
{
	struct json_object *answer = must(json_object_new_object());

	json_set_number(answer, "status", status);
	json_object_object_add(answer, "result", must(json_object_new_int(result)));
	json_object_object_add(row, key, answer);
}

/* A call goes by its control or its class, if it got that far, as in the audit. */
static void note_refusal(struct judge *judge, const struct trial *trial, long result)
{
	static const char *const kinds[NVB_TABLE_COUNT] = {
		[NVB_TABLE_ESCAPE]	= "escape",
		[NVB_TABLE_UVM]		= "uvm",
		[NVB_TABLE_CONTROL]	= "control",
		[NVB_TABLE_CLASS]	= "class",
	};
	const struct nvb_walk *walk = &trial->walk;
	const struct nvb_part *part = &walk->parts[walk->nr_parts - 1];
	const struct nvb_call *call = &trial->call;
	const struct nvb_rule *escape = walk->parts[NVB_PART_CALL].rule;
	const struct nvb_field *length = NULL;
	u32 size = part->table == NVB_TABLE_ESCAPE ? call->argument_size : part->size;
	struct json_object *row;

	/* The walk stops before the size of a control that it does not allow. */
	if (part->table == NVB_TABLE_CONTROL)
		length = nvb_field_by_role(walk->profile, escape, NVB_ROLE_LENGTH);
	if (length)
		size = nvb_load32(call->request + length->offset);
	row = describe(trial->thread, kinds[part->table], part->number,
		       part->rule ? nvb_rule_name(walk->profile, part->rule) : "unknown",
		       call->reason, size);
	add_answer(row, "broker", call->status, call->result);
	if (result != -ESRCH)
		add_answer(row, "driver", result ? NV_OK : nvb_get_status(call), result);
	count_refusal(judge, row);
}

/* NVIDIA has other devices, such as nvidia-modeset and nvidia-uvm-tools. */
static void note_other_device(struct judge *judge, const struct watched_ioctl *made)
{
	__autofree char *link = format("/proc/%d/fd/%d", made->thread, made->fd);
	__autofree char *path = realpath(link, NULL);

	if (!path || !starts_with(path, "/dev/nvidia"))
		return;
	judge->calls++;
	count_refusal(judge, describe(made->thread, "device", 0, path,
				      "a guest has no such device", 0));
}

static struct trial *open_trial(struct judge *judge, const struct watched_ioctl *made)
{
	struct workload *workload = &judge->workload;
	const struct nvb_process *process;
	const struct nvb_file *file;
	struct trial *trial;

	/* The kernel answers these itself, for any file. */
	if (made->cmd == FIOCLEX || made->cmd == FIONCLEX || made->cmd == FIONBIO ||
	    made->cmd == FIOASYNC)
		return NULL;
	if (workload->nr_files >= workload->sweep_at)
		workload_sweep(workload);
	file = workload_file(workload, made->thread, made->fd);
	if (!file) {
		if (errno == ENOTTY) {
			note_other_device(judge, made);
		} else if (errno != ENOENT) {
			judge->unseen++;
			judge->unseen_error = errno;
		}
		return NULL;
	}
	process = workload_process(workload, made->thread);
	if (!process)
		return NULL;

	trial = must(calloc(1, sizeof(*trial)));
	trial->thread = made->thread;
	trial->call.process_id = process->entry.key;
	if (gather(judge, trial, made, file))
		return trial;
	free(trial);
	return NULL;
}

/* Calls wait for each other as they would in the broker, so the core sees the driver's order. */
static enum watch_answer enter(struct watcher *watcher, struct watched_ioctl *made)
{
	struct judge *judge = container_of(watcher, struct judge, watcher);
	struct trial *trial = made->note ?: open_trial(judge, made);

	if (!trial)
		return WATCH_IGNORE;
	made->note = trial;
	trial->prepared = trial->prepared || nvb_prepare(&trial->call) != NVB_WAIT;
	if (!trial->prepared ||
	    (trial->call.verdict == NVB_FORWARD && !nvb_call_ready(&trial->call)))
		return WATCH_HOLD;
	return WATCH_FOLLOW;
}

static bool read_reply(struct trial *trial)
{
	for (unsigned int i = 0; i < trial->walk.nr_buffers; i++) {
		const struct nvb_buffer *buffer = &trial->walk.buffers[i];

		if (!buffer->read_only && !peek(trial->thread, trial->call.data + buffer->offset,
						buffer->address, buffer->size))
			return false;
	}
	return true;
}

static void complete(struct judge *judge, struct trial *trial, long result)
{
	struct nvb_call *call = &trial->call;
	struct nvb_mapping *mapping = call->new_mapping;
	bool mapped;

	result = result <= -FIRST_RESTART ? -EINTR : min(result, 0L);
	if (call->verdict != NVB_ANSWER && result != -ESRCH && !read_reply(trial))
		result = -ESRCH;
	if (call->verdict == NVB_REFUSE) {
		note_refusal(judge, trial, result);
	} else if (call->verdict == NVB_FORWARD) {
		call->called = result != -ESRCH;
		call->result = result;
	}
	/* The new client may have the handle of one that went with its file. */
	if (call->new_client)
		workload_sweep(&judge->workload);

	mapped = mapping && nvb_call_succeeded(call);
	nvb_complete(call);
	/* The workload has the driver's key for it, and not the core's token. */
	if (mapped)
		mapping->token = mapping->address;
	judge->calls++;
}

static void leave(struct watcher *watcher, struct watched_ioctl *made, long result)
{
	struct judge *judge = container_of(watcher, struct judge, watcher);
	struct workload *workload = &judge->workload;
	struct trial *trial = made->note;

	if (trial->prepared)
		complete(judge, trial, result);
	if (trial->pin)
		nvb_pin_remove(&workload->peer, trial->pin, &workload->garbage);
	workload_dispose(workload);
	free((void *)trial->call.request);
	free(trial);
}

static void end(struct watcher *watcher, pid_t id)
{
	workload_end_process(&container_of(watcher, struct judge, watcher)->workload, id);
}

void judge_init(struct judge *judge)
{
	*judge = (struct judge){
		.watcher = { enter, leave, end },
		.scratch = must(malloc(NVB_MAX_PAYLOAD)),
		.refused = must(json_object_new_array()),
	};
	workload_init(&judge->workload);
}

void judge_destroy(struct judge *judge)
{
	workload_destroy(&judge->workload);
	json_object_put(judge->refused);
	free(judge->scratch);
}
