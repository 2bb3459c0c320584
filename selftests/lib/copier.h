/* SPDX-License-Identifier: GPL-2.0 */
/*
 * CUDA copies to the first GPU and back, round after round, with every byte
 * compared. The functions return "ok" or what went wrong.
 */
#ifndef SELFTESTS_COPIER_H
#define SELFTESTS_COPIER_H

/* Makes a context and does one round. Between rounds it holds what it holds after this. */
const char *copier_prepare(void);

/* Does rounds in a thread, until one fails. */
const char *copier_start(void);

/* Waits for a round that began after this call. No round so far may have failed or stalled. */
const char *copier_wait(void);

/* Describes the rounds so far. */
const char *copier_progress(void);

#endif
