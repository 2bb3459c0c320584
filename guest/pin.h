/* SPDX-License-Identifier: GPL-2.0 */
/* A process's own pages, pinned for the driver. */
#ifndef SHIM_PIN_H
#define SHIM_PIN_H

#include <linux/types.h>

struct shim_link;
struct shim_process;

u32 shim_pin(struct shim_process *process, u64 address, u64 limit, bool write, u32 *id);
void shim_unpin(struct shim_process *process, u32 id);
void shim_pin_notice(struct shim_link *link, u32 id);
void shim_pins_abandon(struct shim_link *link);

#endif /* SHIM_PIN_H */
