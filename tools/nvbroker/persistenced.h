/* SPDX-License-Identifier: GPL-2.0 */
/* nvidia-persistenced, which holds every GPU open, and finds GPUs only when it starts. */
#ifndef NVBROKER_PERSISTENCED_H
#define NVBROKER_PERSISTENCED_H

#include <json.h>

#include "util.h"

#define PERSISTENCED	"nvidia-persistenced"

/* Whether that is what process_name() gives for it. */
bool is_persistenced(const char *name);
/* Returns NULL unless it runs. The others take the object, which can be stored. */
struct json_object *persistenced_find(void);
enum status persistenced_stop(struct json_object *how, bool dry_run);
/* Says why if it returns false. */
bool persistenced_start(struct json_object *how, bool dry_run);

#endif
