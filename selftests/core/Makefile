# SPDX-License-Identifier: GPL-2.0
# Builds the user-space tests of the policy core into build/. The sources are
# compiled once for each kind of instrumentation, in a folder of that name.

TOP := ../..
include $(TOP)/tools/core/core.mk

CLANG ?= clang
FUZZERS := $(patsubst %.c,build/%,$(wildcard fuzz_*.c))
PROFILES := $(sort $(wildcard $(TOP)/common/abi/*.profile)) small.profile
SHARED := $(addprefix selftests/core/,checks.c model.c requests.c tape.c use_profile.c world.c)
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fprofile-instr-generate

objects = $(patsubst %.c,build/$(1)/%.o,$(2))

all: tests fuzzers
tests: build/random build/scale build/damage
fuzzers: $(FUZZERS) build/random build/small.bin

build/plain/%.o: $(TOP)/%.c
	@mkdir -p $(@D)
	$(CC) $(CORE_FLAGS) -O2 -g -c -o $@ $<

build/counted/%.o: $(TOP)/%.c
	@mkdir -p $(@D)
	$(CC) $(CORE_FLAGS) -O1 -fsanitize-coverage=trace-pc -c -o $@ $<

build/fuzz/%.o: $(TOP)/%.c
	@mkdir -p $(@D)
	$(CLANG) $(CORE_FLAGS) -O1 -g $(SANITIZERS) $(FEEDBACK) -c -o $@ $<

# Only the product's code guides the fuzzers, and counts in their coverage.
build/fuzz/host/%.o build/fuzz/common/%.o build/fuzz/tools/%.o build/fuzz/%_message.o: \
	FEEDBACK := -fsanitize=fuzzer-no-link -fcoverage-mapping
# What the core compares is not in the fuzzer's input, so tracing that would only slow it.
$(call objects,fuzz,$(filter-out %/message.c,$(filter host/%,$(CORE_SOURCES)))): \
	FEEDBACK += -fno-sanitize-coverage=trace-cmp

build/compile: $(call objects,plain,tools/abi/compile.c tools/abi/parse.c)
	$(CC) -o $@ $^

build/profiles.o: build/compile $(PROFILES)
	$< $(PROFILES) >build/profiles.c
	$(CC) $(CORE_INCLUDES) -I$(TOP)/host -c -o $@ build/profiles.c

build/small.bin: build/compile small.profile
	$< -b small.profile >$@

build/random build/damage: build/%: build/plain/selftests/core/%.o \
	$(call objects,plain,$(CORE_SOURCES) $(SHARED)) build/profiles.o
	$(CC) -o $@ $^ -lz

build/scale: $(call objects,plain,selftests/core/scale.c selftests/core/tape.c) \
	$(call objects,counted,$(CORE_SOURCES)) build/profiles.o
	$(CC) -o $@ $^ -lz

build/fuzz.a: $(call objects,fuzz,$(CORE_SOURCES) $(SHARED) tools/abi/parse.c) build/profiles.o
	$(RM) $@
	$(AR) rcs $@ $^

$(FUZZERS): build/%: build/fuzz/selftests/core/%.o build/fuzz.a
	$(CLANG) $(SANITIZERS) -fsanitize=fuzzer -o $@ $^ -lz

clean:
	$(RM) -r build

-include $(wildcard build/*/*/*.d build/*/*/*/*.d)

.DELETE_ON_ERROR:
.PHONY: all tests fuzzers clean
