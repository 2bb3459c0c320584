/* SPDX-License-Identifier: GPL-2.0 */
/* Paths, whole trees, and small JSON files. */
#ifndef GPU_RUN_FILES_H
#define GPU_RUN_FILES_H

#include "../nvbroker/output.h"
#include "words.h"

/* Says "cannot @verb @path", and errno's text. */
enum status failed_to(const char *verb, const char *path);

/* With no links, "." or "..", even if it is not there, or no longer. */
char *absolute_path(const char *path);
/* The part of @path below @directory: empty, or from a slash. NULL if it lies elsewhere. */
const char *path_below(const char *path, const char *directory);
/* gpu-run's directory in the one that the XDG @variable names, or in ~/@otherwise; or NULL. */
char *user_directory(const char *variable, const char *otherwise);
/* With its parents, for the user alone. */
enum status make_directories(const char *path);

/* Also what its owner may not read or write. It succeeds if there is no such thing. */
enum status remove_tree(const char *path);
/* Returns a root's size on disk, and adds the paths in it that may be the driver's files. */
uint64_t survey_root(const char *root, struct words *driver_files);

/* Returns -1, with errno set, if it fails. */
int write_file(const char *path, int flags, const char *text);
/* A descriptor for another program to inherit, or -1. */
int memory_file(const void *data, size_t size);

/* NULL if there is no such file, or it is no JSON object. */
struct json_object *json_load(const char *path);
/* Makes a new file. */
enum status json_store(const char *path, struct json_object *json);
/* These take NULL, and give NULL or no words for a field that is missing or of another type. */
struct json_object *json_field(struct json_object *object, const char *key, enum json_type type);
const char *json_text(struct json_object *object, const char *key);
void json_words(struct json_object *object, const char *key, struct words *words);
void json_set_words(struct json_object *object, const char *key, const struct words *words);

#endif
