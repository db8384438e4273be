# SPDX-License-Identifier: GPL-2.0-only
# The guest's programs. scripts/build/programs runs this from the top.

out := build/programs
CC := aarch64-linux-gnu-gcc
CFLAGS := -O2 -Wall -Wextra -Werror -Wno-sign-compare -Wno-unused-parameter \
	  -Iinclude/uapi -MMD -MP -ffunction-sections -fdata-sections
LDFLAGS := -s -pthread -Wl,--gc-sections,-z,max-page-size=4096
LDLIBS := -lm
test_lib := tests/lib tests/lib/faults tests/lib/video

objects = $(patsubst %.c,$(out)/%.o,$(wildcard $1))
link = $(CC) $(LDFLAGS) -o $@.new $^ $(LDLIBS) && mv $@.new $@

.SECONDARY:

$(out)/%.o: %.c scripts/guest/programs.mk
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -c -o $@ $<

$(out)/rig: $(call objects,qemu/rig/*.c)
	$(link)

$(out)/tools/%.o: CFLAGS += -D_GNU_SOURCE -ftree-vectorize

$(out)/max9526-ctl: $(call objects,tools/*.c)
	$(link)

$(out)/examples/%.elf: $(out)/examples/%.o
	$(link)

$(out)/tests/%.o $(out)/bench/%.o: CFLAGS += -iquote tests/lib -iquote .

$(out)/%.elf: $(out)/%.o $(call objects,$(addsuffix /*.c,$(test_lib)) qemu/rig/rig-client.c)
	$(link)

-include $(wildcard $(addsuffix /*.d,$(addprefix $(out)/, \
	qemu/rig tests/* $(test_lib) bench examples tools)))
