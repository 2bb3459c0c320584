# SPDX-License-Identifier: GPL-2.0

O ?= .
LIBEXECDIR ?= /usr/libexec

worker := $(O)/nvbroker-worker

all: $(worker)

# Static, and linked at NVB_AREA_PROGRAM, clear of guests' addresses. Only
# position-independent code can lie that high.
$(worker): worker.c ../../host/worker/abi.h Makefile
	$(CC) -O2 -Wall -Wextra -ffreestanding -fno-stack-protector -fpie -no-pie -nostdlib \
		-static -s -Wl,-z,noexecstack,--no-relax,-Ttext-segment=0x330000000000 -o $@ $<

install: $(worker)
	install -D -m 755 $< '$(DESTDIR)$(LIBEXECDIR)/nvbroker/nvbroker-worker'

uninstall:
	rm -f '$(DESTDIR)$(LIBEXECDIR)/nvbroker/nvbroker-worker'
	-rmdir '$(DESTDIR)$(LIBEXECDIR)/nvbroker'

clean:
	rm -f $(worker)

.PHONY: all install uninstall clean
