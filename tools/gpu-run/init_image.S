/* SPDX-License-Identifier: GPL-2.0 */
/* The program init.c as data, so that gpu-run is one file wherever it is copied. */
	.section .rodata
	.globl init_image, init_image_end
init_image:
	.incbin "build/init"
init_image_end:

	.section .note.GNU-stack, "", @progbits
