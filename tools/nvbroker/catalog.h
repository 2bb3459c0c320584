/* SPDX-License-Identifier: GPL-2.0 */
/* Every VM, as listings show it: the module's and the stored, which may be the same. */
#ifndef NVBROKER_CATALOG_H
#define NVBROKER_CATALOG_H

#include <json.h>

#include "util.h"

/*
 * Like vm_read() and vm_read_all(), with a field "stored" for a VM that is. A broken file
 * fails them, but they still give all else that they know, and NULL only if that is nothing.
 */
enum status catalog_read(const char *name, struct json_object **vm);
enum status catalog_read_all(struct json_object **vms);

/* Whether the VM is only stored. */
bool catalog_is_stopped(struct json_object *vm);

#endif
