// SPDX-License-Identifier: GPL-2.0
/* Checks the form of what a guest sends, before anything acts on it. */
#include <linux/errno.h>
#include <linux/kernel.h>

#include "message.h"

/* Which members of the header a message may set. The others must be zero. */
#define TARGET		BIT(0)
#define ARG		BIT(1)
#define PROCESS		BIT(2)
#define NEEDS_PROCESS	(PROCESS | BIT(3))

#define EXACTLY(type)	.min_size = sizeof(struct type), sizeof(struct type), sizeof(struct type)

struct form {
	u8 members;
	u32 min_size, max_size, unit;
};

static const struct form forms[NVB_MSG_REQUEST_END] = {
	/* A newer guest's may be longer. */
	[NVB_MSG_HELLO]		= { 0, sizeof(struct nvb_hello), 4096, 1 },
	[NVB_MSG_START]		= { 0, EXACTLY(nvb_start) },
	[NVB_MSG_END]		= { TARGET },
	[NVB_MSG_OPEN]		= { NEEDS_PROCESS | ARG },
	[NVB_MSG_CLOSE]		= { PROCESS | TARGET },
	[NVB_MSG_IOCTL]		= { NEEDS_PROCESS | TARGET | ARG, 0, NVB_MAX_PAYLOAD, 8 },
	[NVB_MSG_MMAP]		= { NEEDS_PROCESS | TARGET, EXACTLY(nvb_mmap) },
	[NVB_MSG_MUNMAP]	= { PROCESS | TARGET | ARG, EXACTLY(nvb_range) },
	[NVB_MSG_RELEASE]	= { PROCESS | TARGET | ARG },
	[NVB_MSG_RAM]		= { PROCESS, 0, sizeof(struct nvb_ram_probe),
				    sizeof(struct nvb_ram_probe) },
	[NVB_MSG_PIN]		= { PROCESS | ARG, 0, NVB_MAX_PAYLOAD, 8 },
	[NVB_MSG_PIN_PAGES]	= { PROCESS | TARGET, 8, NVB_MAX_PAYLOAD, 8 },
	[NVB_MSG_UNPIN]		= { PROCESS | TARGET },
};

static const struct form doorbell = { NEEDS_PROCESS };
static const struct form goodbye;

static const struct form *form_of(u16 type)
{
	if (type == NVB_MSG_DOORBELL)
		return &doorbell;
	if (type == NVB_MSG_GOODBYE)
		return &goodbye;
	return type && type < ARRAY_SIZE(forms) ? &forms[type] : NULL;
}

/* Only for a header that was checked. */
bool nvb_message_needs_worker(const struct nvb_header *header)
{
	return (form_of(header->type)->members & NEEDS_PROCESS) == NEEDS_PROCESS;
}

/* Fills @header and returns 0, or returns -EPROTO. */
int nvb_message_check(const struct nvb_unchecked *unchecked, struct nvb_header *header)
{
	const struct nvb_header *raw = &unchecked->raw;
	const struct form *form = form_of(raw->type);

	if (!form || raw->flags || raw->result || (raw->type >= NVB_MSG_REQUEST_END && raw->id))
		return -EPROTO;
	if (raw->size < form->min_size || raw->size > form->max_size ||
	    (raw->size && raw->size % form->unit))
		return -EPROTO;
	if ((raw->target && !(form->members & TARGET)) || (raw->arg && !(form->members & ARG)))
		return -EPROTO;
	if (raw->process ? !(form->members & PROCESS) : nvb_message_needs_worker(raw))
		return -EPROTO;
	*header = *raw;
	return 0;
}
