/* SPDX-License-Identifier: GPL-2.0 */
/* The files in /proc/driver/nvidia that NVIDIA's programs and container tools read. */
#ifndef SHIM_PROC_H
#define SHIM_PROC_H

struct nvb_welcome;

int shim_proc_init(void);
void shim_proc_exit(void);
void shim_proc_update(const struct nvb_welcome *welcome);

#endif /* SHIM_PROC_H */
