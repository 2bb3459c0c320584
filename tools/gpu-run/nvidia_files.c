// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the libraries and the nvidia-smi of the running driver. NVIDIA names each library
 * for its release, so the name decides, and not where libcuda.so.1 happens to point.
 */
#include <dirent.h>
#include <elf.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "nvidia.h"

/* Debian keeps each installed release in a directory that the loader does not search. */
#define RELEASE_LIBRARIES	"/usr/lib/x86_64-linux-gnu/nvidia/*"
#define RELEASE_PROGRAMS	"/usr/lib/nvidia/*"
#define USUAL_LIBRARIES		"/usr/lib/x86_64-linux-gnu:/usr/lib64:/usr/lib"

#define MAX_SEGMENTS		32

static bool read_at(int fd, void *to, size_t size, uint64_t offset)
{
	return pread(fd, to, size, offset) == (ssize_t)size;
}

/* The value of an entry of the dynamic section, or 0. */
static uint64_t dynamic_entry(int fd, const Elf64_Phdr *dynamic, int64_t tag)
{
	Elf64_Dyn entry;

	for (uint64_t at = 0; at < dynamic->p_filesz; at += sizeof(entry)) {
		if (!read_at(fd, &entry, sizeof(entry), dynamic->p_offset + at) || !entry.d_tag)
			break;
		if (entry.d_tag == tag)
			return entry.d_un.d_val;
	}
	return 0;
}

/* Returns false unless it is a 64-bit library. @soname stays as it is if the file has none. */
static bool read_soname(int fd, char soname[NAME_MAX + 1])
{
	Elf64_Phdr segments[MAX_SEGMENTS];
	uint64_t strings = 0, name = 0;
	Elf64_Ehdr header;

	if (!read_at(fd, &header, sizeof(header), 0) || memcmp(header.e_ident, ELFMAG, SELFMAG) ||
	    header.e_ident[EI_CLASS] != ELFCLASS64 || header.e_phnum > MAX_SEGMENTS ||
	    !read_at(fd, segments, header.e_phnum * sizeof(*segments), header.e_phoff))
		return false;
	for_each_in(segment, segments, header.e_phnum) {
		if (segment->p_type != PT_DYNAMIC)
			continue;
		strings = dynamic_entry(fd, segment, DT_STRTAB);
		name = dynamic_entry(fd, segment, DT_SONAME);
	}
	for_each_in(segment, segments, header.e_phnum) {
		uint64_t offset = strings + name - segment->p_vaddr;

		if (name && segment->p_type == PT_LOAD && offset < segment->p_filesz)
			return pread(fd, soname, NAME_MAX, segment->p_offset + offset) > 0;
	}
	return strings;
}

const struct nvidia_library *nvidia_library_like(const struct nvidia *nvidia, const char *name)
{
	for_each_in(library, nvidia->libraries, nvidia->nr_libraries) {
		size_t len = strlen(library->stem);

		if (starts_with(name, library->stem) &&
		    !name[len + strspn(name + len, ".0123456789")])
			return library;
	}
	return NULL;
}

static void consider_library(struct nvidia *nvidia, const char *directory, const char *file)
{
	__autofree char *path = format("%s/%s", directory, file);
	struct nvidia_library *library;
	char soname[NAME_MAX + 1] = "";
	bool usable;
	int fd;

	if (nvidia_library_like(nvidia, file))
		return;
	fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0)
		return;
	usable = read_soname(fd, soname);
	close(fd);
	if (!usable)
		return;

	library = grow(&nvidia->libraries, &nvidia->nr_libraries, sizeof(*library));
	library->path = realpath(path, NULL) ?: must(strdup(path));
	library->file = must(strdup(file));
	library->stem = must(strndup(file, strlen(file) - strlen(nvidia->version) - 1));
	library->soname = must(strdup(*soname && !strchr(soname, '/') ? soname : file));
}

/* Adds to @stale the releases of libcuda and NVML that are of no use. */
static void search(struct nvidia *nvidia, const char *directory, struct words *stale)
{
	__autofree char *wanted = format("lib*.so.%s", nvidia->version);
	struct dirent **entries = NULL;
	int count = scandir(directory, &entries, NULL, alphasort);

	for (int i = 0; i < count; i++) {
		const char *name = entries[i]->d_name;

		if (!fnmatch(wanted, name, 0))
			consider_library(nvidia, directory, name);
		else if (!fnmatch("lib@(cuda|nvidia-ml).so.*.*", name, FNM_EXTMATCH))
			words_split(stale, strstr(name, ".so.") + strlen(".so."), "");
		free(entries[i]);
	}
	free(entries);
}

/* Wherever else the administrator has told the loader to look for the driver. */
static void add_cached_directories(struct words *directories)
{
	FILE *cache = popen("/sbin/ldconfig -p 2>/dev/null", "re");
	__autofree char *line = NULL;
	size_t room = 0;

	if (!cache)
		return;
	while (getline(&line, &room, cache) > 0) {
		if (fnmatch("\tlib@(cuda|nvidia-ml).so* => /*", line, FNM_EXTMATCH))
			continue;
		*strrchr(line, '/') = '\0';
		words_split(directories, strchr(line, '/'), "");
	}
	pclose(cache);
}

static bool mentions(const char *path, const char *text)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	void *contents = MAP_FAILED;
	struct stat st;
	bool found;

	if (fd < 0)
		return false;
	if (!fstat(fd, &st))
		contents = mmap(NULL, st.st_size, PROT_READ, MAP_PRIVATE, fd, 0);
	close(fd);
	if (contents == MAP_FAILED)
		return false;
	found = memmem(contents, st.st_size, text, strlen(text));
	munmap(contents, st.st_size);
	return found;
}

/* Its name says nothing, but it holds its release as a string. Failing that, the first will do. */
static char *find_smi(const char *version)
{
	__autowords struct words directories = { };
	__autofree char *first = NULL;

	words_split(&directories, getenv("PATH"), ":");
	words_glob(&directories, RELEASE_PROGRAMS);
	words_add(&directories, "/usr/bin");
	for_each_word(directory, &directories) {
		__autofree char *path = format("%s/nvidia-smi", *directory);

		if (access(path, X_OK))
			continue;
		if (mentions(path, version))
			return realpath(path, NULL);
		first = first ?: must(strdup(path));
	}
	if (!first) {
		notice("there is no nvidia-smi on this machine");
		return NULL;
	}
	notice("%s may not be of driver %s", first, version);
	return realpath(first, NULL);
}

enum status nvidia_find_user_space(struct nvidia *nvidia)
{
	__autowords struct words directories = { }, stale = { };
	__autofree char *others = NULL;
	bool cuda, nvml;

	words_split(&directories, getenv("LD_LIBRARY_PATH"), ":;");
	add_cached_directories(&directories);
	words_glob(&directories, RELEASE_LIBRARIES);
	words_split(&directories, USUAL_LIBRARIES, ":");
	for_each_word(directory, &directories)
		search(nvidia, *directory, &stale);

	cuda = nvidia_library_like(nvidia, "libcuda.so");
	nvml = nvidia_library_like(nvidia, "libnvidia-ml.so");
	others = words_join(&stale, ", ");
	if (!cuda && !nvml)
		return fail(STATUS_FAILED,
			    "the driver is %s, but this machine has no libraries of that version%s%s; install them, or name their directory in LD_LIBRARY_PATH",
			    nvidia->version, *others ? ", only of " : "", others);
	if (!cuda || !nvml)
		notice("there is no %s.so.%s on this machine, so %s will not start",
		       cuda ? "libnvidia-ml" : "libcuda", nvidia->version,
		       cuda ? "nvidia-smi" : "CUDA");
	nvidia->smi = find_smi(nvidia->version);
	return STATUS_OK;
}
