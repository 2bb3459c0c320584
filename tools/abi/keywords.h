/* SPDX-License-Identifier: GPL-2.0 */
/* The words of a text profile for the format's values, and the roles that each handler needs. */
#ifndef NVB_ABI_KEYWORDS_H
#define NVB_ABI_KEYWORDS_H

#include <stddef.h>

#include "../../common/profile_format.h"

#define LENGTH_OF(array)	((int)(sizeof(array) / sizeof(*(array))))
#define ROLE(name)		(1U << NVB_ROLE_##name)

/* Each list ends with NULL. A flag's place in its list is the number of its bit. */
static const char *const tables[] = { "escape", "uvm", "control", "class", "opaque", NULL };
static const char *const nodes[] = { "ctl", "gpu", "uvm", NULL };
static const char *const caps[] = { "compute", "utility", NULL };
static const char *const rule_flags[] = {
	"", "array", "opaque", "mappable", "channel", "group", "unmetered", "tables", NULL
};

static const char *const field_flags[] = {
	"optional", "self", "in", "out", "squared", "last", NULL
};

static const char *const memories[] = { "virtual", "video", "system", NULL };
static const char *const gpu_names[] = { "id", "instance", "mask", "uuid", "peer", NULL };
static const char *const handlers[] = {
	"", "version", "ignore", "register_fd", "alloc_client", "alloc", "free", "dup",
	"control", "map", "alloc_map", "unmap", "update_map", "os_event", "event_data", "export",
	"import", "uvm_map", "uvm_free", "free_os_event", "free_object", "uvm_make", "uvm_unmap",
	"card_info", "memory_info", "heap_info", NULL
};

static const char *const types[] = {
	"value", "status", "owner", "client", "object", "fd", "pid", "buffer", "params", "pin",
	"null", "hide", "restore", "scrub", "force", "clamp", "charge", "gpu", NULL
};

static const char *const roles[] = {
	"", "object", "parent", "key", "source_client", "source", "file", "address", "length",
	"limit", "data", "result", NULL
};

_Static_assert(LENGTH_OF(tables) == NVB_TABLE_COUNT + 1, "a table has no name");
_Static_assert(LENGTH_OF(handlers) == NVB_HANDLER_COUNT + 1, "a handler has no name");
_Static_assert(LENGTH_OF(types) == NVB_FIELD_TYPE_COUNT + 1, "a field type has no name");
_Static_assert(LENGTH_OF(roles) == NVB_ROLE_COUNT + 1, "a role has no name");
_Static_assert(LENGTH_OF(memories) == NVB_MEMORY_COUNT + 1, "a kind of memory has no name");
_Static_assert(LENGTH_OF(gpu_names) == NVB_GPU_COUNT + 1, "a way to name a GPU has no name");

static const unsigned int needed_roles[NVB_HANDLER_COUNT] = {
	[NVB_HANDLER_VERSION]		= ROLE(KEY) | ROLE(RESULT) | ROLE(DATA),
	[NVB_HANDLER_REGISTER_FD]	= ROLE(FILE),
	[NVB_HANDLER_ALLOC_CLIENT]	= ROLE(OBJECT),
	[NVB_HANDLER_ALLOC]		= ROLE(PARENT) | ROLE(OBJECT),
	[NVB_HANDLER_FREE]		= ROLE(OBJECT),
	[NVB_HANDLER_DUP]		= ROLE(PARENT) | ROLE(OBJECT) | ROLE(SOURCE_CLIENT) |
					  ROLE(SOURCE),
	[NVB_HANDLER_CONTROL]		= ROLE(OBJECT) | ROLE(KEY) | ROLE(LENGTH),
	[NVB_HANDLER_MAP]		= ROLE(PARENT) | ROLE(OBJECT) | ROLE(ADDRESS) |
					  ROLE(LENGTH) | ROLE(FILE),
	[NVB_HANDLER_ALLOC_MAP]		= ROLE(PARENT) | ROLE(OBJECT) | ROLE(ADDRESS) |
					  ROLE(LIMIT) | ROLE(FILE),
	[NVB_HANDLER_UNMAP]		= ROLE(OBJECT) | ROLE(ADDRESS),
	[NVB_HANDLER_UPDATE_MAP]	= ROLE(OBJECT) | ROLE(ADDRESS) | ROLE(RESULT),
	[NVB_HANDLER_OS_EVENT]		= ROLE(KEY),
	[NVB_HANDLER_EVENT_DATA]	= ROLE(DATA) | ROLE(RESULT),
	[NVB_HANDLER_EXPORT]		= ROLE(FILE) | ROLE(SOURCE),
	[NVB_HANDLER_IMPORT]		= ROLE(FILE) | ROLE(PARENT) | ROLE(RESULT),
	[NVB_HANDLER_UVM_MAP]		= ROLE(ADDRESS) | ROLE(LENGTH) | ROLE(DATA),
	[NVB_HANDLER_FREE_OS_EVENT]	= ROLE(KEY),
	[NVB_HANDLER_FREE_OBJECT]	= ROLE(OBJECT),
	[NVB_HANDLER_UVM_UNMAP]		= ROLE(ADDRESS) | ROLE(LENGTH) | ROLE(DATA),
	[NVB_HANDLER_CARD_INFO]		= ROLE(KEY) | ROLE(RESULT),
	[NVB_HANDLER_MEMORY_INFO]	= ROLE(DATA) | ROLE(LENGTH),
	[NVB_HANDLER_HEAP_INFO]		= ROLE(PARENT) | ROLE(LIMIT) | ROLE(RESULT) | ROLE(LENGTH),
};

#endif /* NVB_ABI_KEYWORDS_H */
