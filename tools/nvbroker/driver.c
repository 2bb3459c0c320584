// SPDX-License-Identifier: GPL-2.0
/* Reads the NVIDIA driver's version, without starting a GPU. */
#include <stdlib.h>
#include <string.h>

#include "driver.h"
#include "util.h"

/* The words before it differ between the open and the proprietary modules. */
char *driver_version(void)
{
	__autofree char *text = read_text(DRIVER_VERSION_FILE);
	char *rest = text, *line = strsep(&rest, "\n"), *word;

	while ((word = strsep(&line, " ")))
		if (strchr(word, '.') && !word[strspn(word, "0123456789.")])
			return must(strdup(word));
	return NULL;
}
