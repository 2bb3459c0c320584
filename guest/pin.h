/* SPDX-License-Identifier: GPL-2.0 */
/* A process's own pages, pinned for the driver. */
#ifndef SHIM_PIN_H
#define SHIM_PIN_H

#include <linux/types.h>

struct shim_link;
struct shim_process;

void shim_pins_init(void);
void shim_pins_exit(void);
int shim_pin(struct shim_process *process, u64 address, u64 limit, bool write, u32 *id);
void shim_unpin(struct shim_process *process, u32 id);
void shim_pin_notice(struct shim_link *link, u32 id);
void shim_pins_orphan(struct shim_link *link);
void shim_pins_new_epoch(void);

#endif /* SHIM_PIN_H */
