# SPDX-License-Identifier: GPL-2.0

KDIR ?= /lib/modules/$(shell uname -r)/build

all: modules tools

modules:
	@test -d '$(KDIR)' || { \
		echo 'No kernel headers in $(KDIR). Install them, or name others with KDIR=.' >&2; \
		exit 1; }
	$(MAKE) -C '$(KDIR)' M='$(CURDIR)' modules

tools:
	$(MAKE) -C tools

# Documentation/install.md describes these, and their variables.
install: tools
install uninstall:
	@tools/install/manage $@

deb:
	+@tools/install/make-deb

clean:
	if test -d '$(KDIR)'; then $(MAKE) -C '$(KDIR)' M='$(CURDIR)' clean; fi
	$(MAKE) -C tools clean

check:
	@selftests/check

check-debug:
	@selftests/check --debug

demo:
	@selftests/vm/demo

bench:
	@selftests/bench/run $(BENCH)

MINUTES ?= 20
SEED ?= 1

soak:
	@selftests/vm/run --native --timeout $$(($(MINUTES) * 60 + 900)) -- \
		selftests/suites/soak.sh '$(MINUTES)' '$(SEED)'

lint:
	@.ci/lint

.PHONY: all modules tools install uninstall deb clean check check-debug demo bench soak lint
