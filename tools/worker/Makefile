# SPDX-License-Identifier: GPL-2.0

O ?= .
LIBEXECDIR ?= /usr/libexec

worker := $(O)/nvbroker-worker

all: $(worker)

# Static and not position-independent: it must lie low, clear of guests' addresses.
$(worker): worker.c ../../host/worker/abi.h
	$(CC) -O2 -Wall -Wextra -ffreestanding -fno-stack-protector -fno-pie -no-pie \
		-nostdlib -static -s -Wl,-z,noexecstack -o $@ $<

install: $(worker)
	install -D -m 755 $< '$(DESTDIR)$(LIBEXECDIR)/nvbroker/nvbroker-worker'

uninstall:
	rm -f '$(DESTDIR)$(LIBEXECDIR)/nvbroker/nvbroker-worker'
	-rmdir '$(DESTDIR)$(LIBEXECDIR)/nvbroker'

clean:
	rm -f $(worker)

.PHONY: all install uninstall clean
