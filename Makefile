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

clean:
	if test -d '$(KDIR)'; then $(MAKE) -C '$(KDIR)' M='$(CURDIR)' clean; fi
	$(MAKE) -C tools clean

check:
	@selftests/check

check-debug:
	@selftests/check --debug

demo:
	@selftests/vm/demo

MINUTES ?= 20
SEED ?= 1

soak:
	@selftests/vm/run --native --timeout $$(($(MINUTES) * 60 + 900)) -- \
		selftests/suites/soak.sh '$(MINUTES)' '$(SEED)'

lint:
	@.ci/lint

.PHONY: all modules tools clean check check-debug demo soak lint
