// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "chip.h"
#include "qemu/rig/rig-client.h"

const char *const chip_quirks[] = {
	"l525-mirrors-stdsel", "no-lock-on-wrong-std", "no-hlock-in-async",
	"mono-loses-lock", "slow-lock", "slow-reset",
};

static char chip_option[16];

void rig_select(unsigned int address)
{
	snprintf(chip_option, sizeof(chip_option), "--chip %#x ", address);
}

const char *rig(const char *fmt, ...)
{
	static char reply[RIG_REPLY_MAX];
	char command[256];
	va_list args;

	va_start(args, fmt);
	vsnprintf(command, sizeof(command), fmt, args);
	va_end(args);

	CHECK_MSG(!rig_call(reply, sizeof(reply), "%s%s", chip_option, command),
		  "\"%s%s\" was refused: %s", chip_option, command, reply);
	return reply;
}

struct registers chip_registers(void)
{
	char *text = (char *)rig("regs");
	struct registers registers;

	for (int reg = 0; reg < REG_COUNT; reg++)
		registers.at[reg] = strtoul(text, &text, 16);
	return registers;
}

unsigned int chip_field(enum chip_register reg, unsigned int mask)
{
	return (chip_registers().at[reg] & mask) >> __builtin_ctz(mask);
}

unsigned int chip_transfers(void)
{
	return strtoul(rig("i2c"), NULL, 10);
}

long long chip_truth(const char *fact)
{
	return strtoll(rig("truth %s", fact), NULL, 10);
}

void check_rig_at(const char *file, int line, const char *command,
		  const char *answer)
{
	const char *reply = rig("%s", command);

	if (strcmp(reply, answer))
		fail_at(file, line, "rig %s says \"%s\", expected \"%s\"",
			command, reply, answer);
}

void check_registers_at(const char *file, int line,
			const struct registers *expected)
{
	struct registers found = chip_registers();

	for (int reg = REG_IRQ_MASK0; reg < REG_COUNT; reg++)
		if (found.at[reg] != expected->at[reg])
			fail_at(file, line,
				"register 0x%02x is 0x%02x, expected 0x%02x",
				reg, found.at[reg], expected->at[reg]);
}
