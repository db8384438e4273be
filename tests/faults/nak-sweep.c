// SPDX-License-Identifier: GPL-2.0-only
/* Every transfer fails once: an operation's first, its second, and so on. */
#include "faults/audit.h"
#include "faults/trial.h"
#include "test.h"

/* Ends the fault. Had @skip transfers passed since @before, and one failed? */
static bool fault_struck(unsigned int before, unsigned int skip)
{
	rig("fault nak 0");
	return chip_transfers() - before > skip;
}

static unsigned int arm_fault(unsigned int skip)
{
	rig("fault nak 1 %u", skip);
	return chip_transfers();
}

static bool spoil(struct trial *t, const struct operation *operation,
		  enum state state, unsigned int skip)
{
	unsigned int before;
	bool struck;
	int ret;

	context("%s, transfer %u", state_name(state), skip + 1);
	trial_begin(t, operation, state);
	before = arm_fault(skip);
	ret = operation->run(t);
	sleep_ms(operation->aftermath_ms);
	struck = fault_struck(before, skip);

	CHECK_MSG(!ret || (struck && is_bus_error(ret)), "%s", strerror(-ret));
	trial_end(t);
	return struck;
}

/* After the first few, an operation's transfers are polls for lock. */
static int next_skip(int skip)
{
	return soaking() || skip < 3 ? skip + 1 : skip + 12;
}

TEST_EACH(any_transfer_may_fail, operations)
{
	struct trial t = trial_setup();
	unsigned int cases = 0;

	test_timeout(3600);
	for_each_state(state, row->states)
		for (int skip = 0; spoil(&t, row, state, skip);
		     skip = next_skip(skip))
			cases++;
	/* Behind a media controller, this call ends at the bridge. */
	CHECK_EQ(!cases, t.d->media_centric && !strcmp(row->name, "ENUMINPUT"));
	note("%u cases", cases);
}

TEST(any_transfer_of_probe_may_fail)
{
	unsigned int cases = 0, before;
	int ret;

	decoder_close(setup());
	for (;; cases++) {
		context("transfer %u", cases + 1);
		bridges_unload();
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
		before = arm_fault(cases);
		ret = try_driver_bind(DEFAULT_ADDRESS);
		sleep_ms(SETTLE_MS);
		if (!fault_struck(before, cases))
			break;
		if (ret)
			check_let_go(DEFAULT_ADDRESS);
		check_comes_back(DEFAULT_ADDRESS);
	}
	CHECK_OK(ret);
	check_comes_back(DEFAULT_ADDRESS);
	CHECK(cases);
	note("%u cases", cases);
}

TEST(any_transfer_of_unbind_may_fail)
{
	unsigned int cases = 0, before;
	bool struck;

	do {
		struct decoder *d = setup();
		/* The board with the IRQ can switch its supplies. */
		const char *power = d->has_irq ? "off" : "shutdown";

		context("transfer %u", cases + 1);
		query_std(d);
		decoder_close(d);
		before = arm_fault(cases);
		CHECK_OK(try_driver_unbind(DEFAULT_ADDRESS));
		struck = fault_struck(before, cases);
		cases += struck;

		CHECK_POWER(power);
		check_let_go(DEFAULT_ADDRESS);
		check_comes_back(DEFAULT_ADDRESS);
	} while (struck);
	CHECK(cases);
	note("%u cases", cases);
}
