/* SPDX-License-Identifier: GPL-2.0 */
/* The device through which root reads a recording of a VM. */
#ifndef NVB_RECORD_H
#define NVB_RECORD_H

struct nvb_vm;

int nvb_record_init(void);
void nvb_record_exit(void);
void nvb_record_vm_gone(struct nvb_vm *vm);

#endif /* NVB_RECORD_H */
