// SPDX-License-Identifier: GPL-2.0
/* Takes an image's name apart, as far as the cache needs. skopeo judges the rest. */
#include <arpa/inet.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "files.h"
#include "reference.h"

#define REGISTRY	"docker://"
#define HEX		"0123456789abcdef"
#define DIGEST_DIGITS	64

static bool matches(const char *pattern, const char *text)
{
	return !fnmatch(pattern, text, FNM_EXTMATCH);
}

static bool is_local(const char *text)
{
	return matches("@(oci|oci-archive|docker-archive):*", text);
}

bool is_digest(const char *text)
{
	if (!starts_with(text, DIGEST_PREFIX))
		return false;
	text += strlen(DIGEST_PREFIX);
	return strspn(text, HEX) == DIGEST_DIGITS && !text[DIGEST_DIGITS];
}

bool looks_like_reference(const char *word)
{
	return is_local(word) || matches("[a-z0-9]*([!: ]):+([! ])", word);
}

static enum status parse_local(struct reference *reference, const char *text)
{
	__autofree char *typed = NULL;
	__autofree char *path = NULL;
	const char *start = strchr(text, ':') + 1, *tag = strchrnul(start, ':');

	if (tag == start)
		return fail(STATUS_USAGE, "'%s' has no path", text);
	typed = must(strndup(start, tag - start));
	path = absolute_path(typed);
	reference->name = format("%.*s%s%s", (int)(start - text), text, path, tag);
	reference->source = must(strdup(text));
	reference->file = format("%s%s", path, starts_with(text, "oci:") ? "/index.json" : "");
	return STATUS_OK;
}

static bool is_on_loopback(const char *repository)
{
	__autofree char *host = must(strndup(repository, strcspn(repository, ":/")));
	struct in_addr address;

	if (!strchr(repository, '/'))
		return false;
	return !strcmp(host, "localhost") || (inet_pton(AF_INET, host, &address) == 1 &&
					      ntohl(address.s_addr) >> 24 == IN_LOOPBACKNET);
}

static enum status parse_remote(struct reference *reference, const char *typed)
{
	__autofree char *copy = trimmed(typed);
	char *digest = copy + (starts_with(copy, REGISTRY) ? strlen(REGISTRY) : 0);
	char *repository = strsep(&digest, "@");
	char *tag = strchr(basename(repository), ':');

	if (!matches("[[:alnum:]]*([[:alnum:]._:/-])", repository) || strstr(repository, ":/") ||
	    matches("@(dir|docker-daemon|containers-storage):*", repository))
		return fail(STATUS_USAGE,
			    "'%s' is not an image; write NAME[:TAG], oci:DIR, oci-archive:FILE or docker-archive:FILE",
			    typed);
	if (digest && !is_digest(digest))
		return fail(STATUS_USAGE, "'%s' is not " DIGEST_PREFIX " and %d hexadecimal digits",
			    digest, DIGEST_DIGITS);
	if (tag)
		*tag++ = '\0';

	reference->name = digest ? format("%s@%s", repository, digest) :
				   format("%s:%s", repository, tag ?: "latest");
	reference->source = format(REGISTRY "%s", reference->name);
	reference->repository = format(REGISTRY "%s", repository);
	reference->digest = digest ? must(strdup(digest)) : NULL;
	reference->on_loopback = is_on_loopback(repository);
	return STATUS_OK;
}

enum status reference_parse(struct reference *reference, const char *text)
{
	*reference = (struct reference){ };
	return is_local(text) ? parse_local(reference, text) : parse_remote(reference, text);
}

char *reference_stamp(const struct reference *reference)
{
	struct stat st;

	if (!reference->file)
		return must(strdup(""));
	if (stat(reference->file, &st))
		return NULL;
	return format("%ju %jd %jd.%09ld", (uintmax_t)st.st_ino, (intmax_t)st.st_size,
		      (intmax_t)st.st_ctim.tv_sec, st.st_ctim.tv_nsec);
}
