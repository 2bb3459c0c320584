// SPDX-License-Identifier: GPL-2.0
/*
 * Brings an image into the cache. skopeo fetches it and checks its digests, and umoci unpacks
 * it, both in a scratch directory, so that a failure at any step leaves nothing.
 */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "process.h"
#include "pull.h"

struct pull {
	const struct reference *reference;
	bool quiet;
	struct scratch scratch;
	char *digest;
};

/* Asks only for the manifest and the settings, so it is cheap. */
static enum status ask_digest(struct pull *pull, const struct reference *reference)
{
	__autofree char *answer = format("%s/digest", pull->scratch.path);

	__autowords struct words argv = { };
	struct tool skopeo = { .output = answer };

	words_add(&argv, "skopeo", "--tmpdir", pull->scratch.path, "inspect", "--no-tags",
		  "--format", "{{.Digest}}");
	if (reference->on_loopback)
		words_add(&argv, "--tls-verify=false");
	words_add(&argv, reference->source);
	skopeo.argv = (const char *const *)argv.word;
	if (run_tool(&skopeo, "find", reference->name))
		return STATUS_FAILED;

	pull->digest = read_text(answer);
	if (!pull->digest || !is_digest(pull->digest))
		return fail(STATUS_FAILED, "skopeo gave no SHA-256 digest for %s", reference->name);
	return STATUS_OK;
}

static enum status fetch(const struct pull *pull, const char *layout)
{
	const struct reference *reference = pull->reference;
	__autofree char *target = format("oci:%s:image", layout);
	__autowords struct words argv = { };
	__autofree char *pinned = NULL;

	words_add(&argv, "skopeo", "--tmpdir", pull->scratch.path, "copy", "--remove-signatures");
	/* umoci knows no zstd, and skopeo calls a layer gzip even if it leaves it plain. */
	words_add(&argv, "--dest-compress-format=gzip", "--dest-compress-level=1");
	if (reference->on_loopback)
		words_add(&argv, "--src-tls-verify=false");
	if (pull->quiet)
		words_add(&argv, "--quiet");
	/* The tag may have moved since we asked. */
	if (reference->repository)
		pinned = format("%s@%s", reference->repository, pull->digest);
	words_add(&argv, pinned ?: reference->source, target);
	return run_tool(&(struct tool){ .argv = (const char *const *)argv.word }, "pull",
			reference->name);
}

static enum status unpack(const struct pull *pull, const char *layout, const char *directory)
{
	__autofree char *source = format("%s:image", layout);
	__autofree char *root = format("%s/rootfs", directory);
	const struct tool umoci = {
		.argv = WORDS("umoci", "--log=error", "raw", "unpack", "--rootless",
			      "--image", source, root),
	};

	if (!pull->quiet)
		notice("unpacking %s", pull->reference->name);
	return make_directories(directory) ?: run_tool(&umoci, "unpack", pull->reference->name);
}

static struct json_object *load_blob(const char *layout, struct json_object *descriptor)
{
	const char *digest = json_text(descriptor, "digest") ?: "";
	__autofree char *path = NULL;

	if (!is_digest(digest))
		return NULL;
	path = format("%s/blobs/sha256/%s", layout, digest + strlen(DIGEST_PREFIX));
	return json_load(path);
}

static enum status read_settings(const struct pull *pull, const char *layout, struct image *image)
{
	__autoput struct json_object *index = NULL, *manifest = NULL, *blob = NULL;
	__autofree char *path = format("%s/index.json", layout);
	struct json_object *config, *manifests;
	const char *directory, *architecture;

	index = json_load(path);
	manifests = json_field(index, "manifests", json_type_array);
	if (manifests)
		manifest = load_blob(layout, json_object_array_get_idx(manifests, 0));
	blob = load_blob(layout, json_field(manifest, "config", json_type_object));
	if (!blob)
		return fail(STATUS_FAILED, "%s has no readable configuration",
			    pull->reference->name);

	architecture = json_text(blob, "architecture");
	if (architecture && strcmp(architecture, "amd64"))
		notice("%s is for %s, and not for amd64", pull->reference->name, architecture);
	config = json_field(blob, "config", json_type_object);
	directory = json_text(config, "WorkingDir");
	json_words(config, "Env", &image->variables);
	image->directory = directory && *directory ? must(strdup(directory)) : NULL;
	return STATUS_OK;
}

/* Files cannot be pinned to a digest, so what was read must be what was there all along. */
static enum status check_unchanged(const struct reference *reference, const char *stamp)
{
	__autofree char *now = reference_stamp(reference);

	if (now && !strcmp(now, stamp))
		return STATUS_OK;
	return fail(STATUS_FAILED, "%s changed while it was read; try again", reference->file);
}

static enum status add(const struct pull *pull, const char *stamp, struct image *image)
{
	__autofree char *layout = format("%s/layout", pull->scratch.path);
	__autofree char *directory = format("%s/image", pull->scratch.path);

	if (!pull->quiet)
		notice("pulling %s", pull->reference->name);
	return fetch(pull, layout) ?: check_unchanged(pull->reference, stamp) ?:
	       read_settings(pull, layout, image) ?: unpack(pull, layout, directory) ?:
	       remove_tree(layout) ?: cache_add(pull->digest, directory, image);
}

static bool is_cached(const struct options *options, const struct reference *reference,
		      const char *stamp, struct image *image)
{
	__autofree char *digest = NULL;

	if (reference->digest)
		return cache_hold(reference->digest, image);
	if (options->pull == PULL_ALWAYS)
		return false;
	digest = cache_recall(reference->name, stamp);
	return digest && cache_hold(digest, image);
}

static enum status update(struct pull *pull, const char *stamp, struct image *image)
{
	if (ask_digest(pull, pull->reference) ||
	    (!cache_hold(pull->digest, image) && add(pull, stamp, image)))
		return STATUS_FAILED;
	return cache_remember(&pull->scratch, pull->reference->name, stamp, pull->digest);
}

static enum status hold_or_pull(const struct options *options, const struct reference *reference,
				struct image *image)
{
	struct pull pull = { .reference = reference, .quiet = options->quiet };
	__autofree char *stamp = reference_stamp(reference);
	enum status status;

	if (!stamp)
		return failed_to("read", reference->file);
	if (is_cached(options, reference, stamp, image))
		return STATUS_OK;
	if (options->pull == PULL_NEVER)
		return fail(STATUS_NOT_FOUND, "%s is not in the cache, and --pull is never",
			    reference->name);

	scratch_sweep();
	status = scratch_take(&pull.scratch, reference->name, options->quiet);
	/* Whoever had the turn before us has most likely pulled it. */
	if (!status && !is_cached(options, reference, stamp, image))
		status = update(&pull, stamp, image);
	scratch_drop(&pull.scratch);
	free(pull.digest);
	return status;
}

enum status image_get(const struct options *options, const struct reference *reference,
		      struct image *image)
{
	enum status status = hold_or_pull(options, reference, image);
	struct stat st;

	/* A container has only our present group, and could change no file of another. */
	if (!status && !stat(image->root, &st) && st.st_gid != getegid())
		return fail(STATUS_FAILED,
			    "%s was pulled under group %u, and yours is now %u; go back with newgrp, prune it, or set GPU_RUN_CACHE",
			    reference->name, st.st_gid, getegid());
	return status;
}
