/* SPDX-License-Identifier: GPL-2.0 */
/* /proc/driver/nvidia. */
#ifndef NVSIM_PROC_H
#define NVSIM_PROC_H

int nvsim_proc_init(void);
void nvsim_proc_exit(void);

#endif
