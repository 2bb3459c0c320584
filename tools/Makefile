# SPDX-License-Identifier: GPL-2.0
# Builds the user-space programs, each by the Makefile in its own folder.

PROGRAMS := gpu-run nvbroker worker

all clean: $(PROGRAMS)

$(PROGRAMS):
	$(MAKE) -C $@ $(filter all clean,$(MAKECMDGOALS))

.PHONY: all clean $(PROGRAMS)
