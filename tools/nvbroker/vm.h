/* SPDX-License-Identifier: GPL-2.0 */
/* A VM as the module shows it: see Documentation/ABI/configfs-nvbroker. */
#ifndef NVBROKER_VM_H
#define NVBROKER_VM_H

#include <json.h>

#include "suggest.h"
#include "util.h"

#define CONFIGFS_DIR	"/sys/kernel/config"
#define BROKER_DIR	CONFIGFS_DIR "/nvbroker"
#define BROKER_MODULE	"/sys/module/nvbroker"

#define NAME_RULE	"use a letter or digit, then up to 47 of those or _ . -"

enum field_type {
	FIELD_TEXT,	/* null if empty */
	FIELD_NUMBER,
	FIELD_ADDRESS,	/* a number, null if 0 */
	FIELD_SIZE,
	FIELD_LIMIT,	/* these two are null if there is none */
	FIELD_SIZE_LIMIT,
	FIELD_FLAG,
	FIELD_GPUS,
	FIELD_CALLS,
};

/* A file of the VM's folder, and the JSON field that it becomes. */
struct vm_field {
	const char *attribute;
	const char *key;
	enum field_type type;
};

/* Ends with an empty one. */
extern const struct vm_field vm_fields[];

/* Whether @name would do for a VM or a group. */
bool is_name(const char *name);
enum status vm_check_name(const char *name);
bool vm_is_gone(const char *name);
/* Offers the name of every VM, stored ones too. */
void vm_suggest(struct suggestion *suggestion);
/* Gives a sorted array of the names in @directory that had @suffix. Returns 0 or an errno. */
int names_in(const char *directory, const char *suffix, struct json_object **names);
/* Succeeds if @name is well formed and there is such a VM. */
enum status vm_find(const char *name);
enum status vm_create(const char *name);
enum status vm_remove(const char *name);
enum status vm_write(const char *name, const char *attribute, const char *value);

/* Gives an object with "name" and every field. */
enum status vm_read(const char *name, struct json_object **vm);
/* Likewise, but leaves @vm NULL, and succeeds, if there is no such VM. */
enum status vm_look_up(const char *name, struct json_object **vm);
/* Gives an array of those, by name. */
enum status vm_read_all(struct json_object **vms);
/* The one of that name in such an array, or NULL. */
struct json_object *vm_named(struct json_object *vms, const char *name);

/* An object like vm_read()'s, for a VM that has no settings and holds nothing. */
struct json_object *vm_blank(const char *name);
/* Sets a field as if the module's file held @text. */
void vm_fill(struct json_object *vm, const char *attribute, char *text);

/* NULL and 0 stand for null. */
const char *vm_text(struct json_object *vm, const char *key);
uint64_t vm_number(struct json_object *vm, const char *key);

#endif
