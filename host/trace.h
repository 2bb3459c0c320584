/* SPDX-License-Identifier: GPL-2.0 */
/* The tracepoint; see Documentation/audit.md. */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM nvbroker

#if !defined(NVB_TRACE_H) || defined(TRACE_HEADER_MULTI_READ)
#define NVB_TRACE_H

#include <linux/tracepoint.h>

#include "audit.h"

/* __assign_str() has changed its arguments, and this has not. */
#define nvb_string(name)	__dynamic_array(char, name, strlen(record->name) + 1)
#define nvb_assign(name)	memcpy(__get_str(name), record->name, strlen(record->name) + 1)

TRACE_EVENT(nvbroker_call,
	TP_PROTO(const struct nvb_audit_record *record),
	TP_ARGS(record),
	TP_STRUCT__entry(
		__field(u64, ns)
		__field(u32, pid)
		__field(u32, number)
		__field(u32, client)
		__field(u32, real_client)
		__field(u32, object)
		__field(u32, status)
		__field(int, result)
		nvb_string(vm)
		nvb_string(kind)
		nvb_string(name)
		nvb_string(verdict)
		nvb_string(reason)
	),
	TP_fast_assign(
		__entry->ns = record->ns;
		__entry->pid = record->pid;
		__entry->number = record->number;
		__entry->client = record->client;
		__entry->real_client = record->real_client;
		__entry->object = record->object;
		__entry->status = record->status;
		__entry->result = record->result;
		nvb_assign(vm);
		nvb_assign(kind);
		nvb_assign(name);
		nvb_assign(verdict);
		nvb_assign(reason);
	),
	TP_printk("vm=%s pid=%u kind=%s number=0x%x name=%s client=0x%x real_client=0x%x object=0x%x verdict=%s status=0x%x result=%d ns=%llu reason=%s",
		  __get_str(vm), __entry->pid, __get_str(kind), __entry->number, __get_str(name),
		  __entry->client, __entry->real_client, __entry->object, __get_str(verdict),
		  __entry->status, __entry->result, __entry->ns, __get_str(reason))
);

#endif /* NVB_TRACE_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH host
#undef TRACE_INCLUDE_FILE
#define TRACE_INCLUDE_FILE trace
#include <trace/define_trace.h>
