/* SPDX-License-Identifier: GPL-2.0 */
/* Objects that a file holds, so that they can pass between processes as a descriptor. */
#ifndef NVSIM_EXPORT_H
#define NVSIM_EXPORT_H

struct nvsim_export;

void nvsim_export_free(struct nvsim_export *export);

#endif
