// SPDX-License-Identifier: GPL-2.0
/*
 * Compiles text profiles into the C tables that nvbroker.ko is built with, or
 * one of them into its bare binary form.
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "../../common/profile_format.h"
#include "parse.h"

/* Returns a version that both profiles list, or NULL. */
static const char *common_version(const struct nvb_profile_header *a,
				  const struct nvb_profile_header *b)
{
	const struct nvb_version *of_a = (const void *)(a + 1), *of_b = (const void *)(b + 1);
	unsigned int i, j;

	for (i = 0; i < a->nr_versions; i++)
		for (j = 0; j < b->nr_versions; j++)
			if (!strcmp(of_a[i].text, of_b[j].text))
				return of_a[i].text;
	return NULL;
}

static bool compile_all(char **paths, int count, struct nvb_compiled *profiles)
{
	const char *version;
	int i, j;

	for (i = 0; i < count; i++) {
		if (nvb_profile_compile(paths[i], nvb_profile_read_file, NULL, &profiles[i])) {
			fprintf(stderr, "%s\n", profiles[i].error);
			return false;
		}
		for (j = 0; j < i; j++) {
			version = common_version(profiles[i].data, profiles[j].data);
			if (version) {
				fprintf(stderr, "%s: version %s is also in %s\n", paths[i], version,
					paths[j]);
				return false;
			}
		}
	}
	return true;
}

static void print_tables(const struct nvb_compiled *profiles, int count)
{
	unsigned long long word;
	size_t at;
	int i;

	puts("/* Compiled from the text profiles during the build. Do not edit. */");
	puts("#include \"profiles.h\"\n");
	for (i = 0; i < count; i++) {
		const unsigned char *bytes = profiles[i].data;

		/* Bytes would compile slowly, and sparse takes no string of this length. */
		printf("static const unsigned long long profile_%d[] = {", i);
		for (at = 0; at < profiles[i].size; at += sizeof(word)) {
			size_t left = profiles[i].size - at;

			word = 0;
			memcpy(&word, bytes + at, left < sizeof(word) ? left : sizeof(word));
			printf("%s%#llx,", at % 32 ? " " : "\n\t", word);
		}
		puts("\n};\n");
	}
	puts("const struct nvb_profile_blob nvb_builtin_profiles[] = {");
	for (i = 0; i < count; i++)
		printf("\t{ profile_%d, %zu },\n", i, profiles[i].size);
	printf("};\n\nconst unsigned int nvb_nr_builtin_profiles = %d;\n", count);
}

int main(int argc, char **argv)
{
	bool binary = argc == 3 && !strcmp(argv[1], "-b");
	char **paths = argv + 1 + binary;
	int count = argc - 1 - binary, i;
	struct nvb_compiled *profiles;
	bool ok;

	if (count < 1 || paths[0][0] == '-') {
		fputs("usage: compile PROFILE... > profiles.c\n"
		      "       compile -b PROFILE > profile.bin\n", stderr);
		return 2;
	}
	profiles = calloc(count, sizeof(*profiles));
	if (!profiles) {
		perror("compile");
		return 1;
	}

	ok = compile_all(paths, count, profiles);
	if (ok && binary)
		fwrite(profiles->data, 1, profiles->size, stdout);
	else if (ok)
		print_tables(profiles, count);
	if (fflush(stdout) || ferror(stdout)) {
		perror("compile: standard output");
		ok = false;
	}

	for (i = 0; i < count; i++)
		free(profiles[i].data);
	free(profiles);
	return !ok;
}
