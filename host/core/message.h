/* SPDX-License-Identifier: GPL-2.0 */
/* Checks the form of what a guest sends, before anything acts on it. */
#ifndef NVB_CORE_MESSAGE_H
#define NVB_CORE_MESSAGE_H

#include "../../common/protocol.h"

/* A private copy of a guest's header. Only this file looks inside. */
struct nvb_unchecked {
	struct nvb_header raw;
};

int nvb_message_check(const struct nvb_unchecked *unchecked, struct nvb_header *header);
bool nvb_message_needs_worker(const struct nvb_header *header);

#endif /* NVB_CORE_MESSAGE_H */
