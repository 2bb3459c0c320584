// SPDX-License-Identifier: GPL-2.0
/* Tells the operator what guests ask for: by the tracepoint, the log and counters. */
#include "module.h"

#include "request.h"
#include "vm.h"
#include "worker/worker.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static const char *const kinds[NVB_TABLE_COUNT] = {
	[NVB_TABLE_ESCAPE]	= "escape",
	[NVB_TABLE_UVM]		= "uvm",
	[NVB_TABLE_CONTROL]	= "control",
	[NVB_TABLE_CLASS]	= "class",
};

static const char *const verdicts[] = {
	[NVB_FORWARD]	= "forwarded",
	[NVB_ANSWER]	= "answered",
	[NVB_REFUSE]	= "refused",
};

static const char *const requests[NVB_MSG_REQUEST_END] = {
	[NVB_MSG_START]		= "START",
	[NVB_MSG_END]		= "END",
	[NVB_MSG_OPEN]		= "OPEN",
	[NVB_MSG_CLOSE]		= "CLOSE",
	[NVB_MSG_IOCTL]		= "IOCTL",
	[NVB_MSG_MMAP]		= "MMAP",
	[NVB_MSG_MUNMAP]	= "MUNMAP",
	[NVB_MSG_RELEASE]	= "RELEASE",
	[NVB_MSG_RAM]		= "RAM",
	[NVB_MSG_PIN]		= "PIN",
	[NVB_MSG_PIN_PAGES]	= "PIN_PAGES",
	[NVB_MSG_UNPIN]		= "UNPIN",
};

static void name_request(const struct nvb_request *request, struct nvb_audit_record *record)
{
	record->kind = "request";
	record->number = request->header.type;
	record->name = requests[request->header.type];
}

/* A call goes by its control or its class, if it got that far. */
static void name_call(const struct nvb_call *call, struct nvb_audit_record *record)
{
	const struct nvb_part *part;

	record->kind = "ioctl";
	record->number = call->number;
	record->name = "unknown";
	if (!call->walk.nr_parts)
		return;
	part = &call->walk.parts[call->walk.nr_parts - 1];
	record->kind = kinds[part->table];
	record->number = part->number;
	if (part->rule)
		record->name = nvb_rule_name(call->walk.profile, part->rule);
}

static void count(struct nvb_refusals *refusals, const struct nvb_audit_record *record)
{
	struct nvb_refused_call *call = refusals->calls, *end = call + NVB_COUNTED_CALLS;

	spin_lock(&refusals->lock);
	while (call < end && call->count &&
	       (call->number != record->number || strcmp(call->kind, record->kind)))
		call++;
	if (call < end)
		*call = (struct nvb_refused_call){ record->kind, record->name, record->number,
						   call->count + 1 };
	else
		refusals->others++;
	WRITE_ONCE(refusals->total, refusals->total + 1);
	spin_unlock(&refusals->lock);
}

void nvb_audit_refusal(struct nvb_vm *vm, const struct nvb_call *call)
{
	struct nvb_audit_record record;

	name_call(call, &record);
	count(&vm->refusals, &record);
	nvb_vm_warn(vm, "refused %s %#x (%s): %s\n",
		    record.kind == kinds[NVB_TABLE_UVM] ? "UVM call" : record.kind, record.number,
		    record.name, call->reason);
}

/* For a request that has a reason. What refused it has logged that. */
void nvb_audit_failure(const struct nvb_request *request)
{
	struct nvb_audit_record record;

	name_request(request, &record);
	count(&request->connection->vm->refusals, &record);
}

int nvb_refusals_print(struct nvb_refusals *refusals, char *page)
{
	const struct nvb_refused_call *call = refusals->calls, *end = call + NVB_COUNTED_CALLS;
	int length = 0;

	spin_lock(&refusals->lock);
	for (; call < end && call->count; call++)
		length += scnprintf(page + length, PAGE_SIZE - length, "%llu %s 0x%x %s\n",
				    call->count, call->kind, call->number, call->name);
	if (refusals->others)
		length += scnprintf(page + length, PAGE_SIZE - length, "%llu other 0x0 unknown\n",
				    refusals->others);
	spin_unlock(&refusals->lock);
	return length;
}

static void describe_call(const struct nvb_call *call, struct nvb_audit_record *record)
{
	const struct nvb_part *part = &call->walk.parts[NVB_PART_CALL];
	const struct nvb_field *object = NULL;

	name_call(call, record);
	record->verdict = verdicts[call->verdict];
	record->reason = call->reason ?: "";
	record->client = call->handle.value;
	record->real_client = call->real.value;
	record->status = nvb_get_status(call);
	if (part->present)
		object = nvb_field_by_role(call->walk.profile, part->rule, NVB_ROLE_OBJECT);
	if (object)
		record->object = nvb_load32(call->data + object->offset);
}

/* For a request that has been served, in @ns nanoseconds. */
void nvb_audit_request(const struct nvb_request *request, u64 ns)
{
	struct nvb_audit_record record = {
		.vm = request->connection->vm->name,
		.result = request->reply.header.result,
		.ns = ns,
	};

	name_request(request, &record);
	record.verdict = verdicts[request->reason ? NVB_REFUSE : NVB_ANSWER];
	record.reason = request->reason ?: "";
	if (request->thread)
		record.pid = request->thread->worker->process.guest_pid;
	else if (request->header.type == NVB_MSG_START)
		record.pid = ((const struct nvb_start *)request->payload)->pid;
	if (request->call)
		describe_call(request->call, &record);
	trace_nvbroker_call(&record);
}
