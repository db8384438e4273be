/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Declares and runs tests, and prints TAP. The kernel's kselftest_harness.h
 * comes only with the kernel's source, which Debian's own kernel does without.
 *
 * Each test runs in a process of its own, so a helper that fails can end it on
 * the spot, and its files are closed for it. A program's arguments select the
 * tests whose names contain one of them. A program may bring its own main().
 */
#ifndef TESTS_HARNESS_H
#define TESTS_HARNESS_H

#include <stdbool.h>
#include <stddef.h>

/* Rows of a table leave their zeros out. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define BIT(n) (1U << (n))
#define __noreturn __attribute__((noreturn))
#define __printf(a, b) __attribute__((format(printf, a, b)))

struct test {
	const char *name;
	void (*run)(const void *row);
	const void *rows;
	size_t row_size;
	size_t row_count;
	struct test *next;
};

void test_register(struct test *test);

#define TEST_DECLARE(title, call, ...)					\
	static void title##_run(const void *row) { call; }		\
	static void __attribute__((constructor)) title##_register(void)	\
	{								\
		static struct test test = {				\
			.name = #title, .run = title##_run, __VA_ARGS__	\
		};							\
		test_register(&test);					\
	}

#define TEST(title)							\
	static void title(void);					\
	TEST_DECLARE(title, title(), .row_count = 1)			\
	static void title(void)

/*
 * One test for each row of the const @table. A row's first member is a string
 * that names it. The body sees "row", a pointer to it.
 */
#define TEST_EACH(title, table)						\
	static void title(typeof(&(table)[0]) row);			\
	TEST_DECLARE(title, title(row), .rows = (table),		\
		     .row_size = sizeof(*(table)),			\
		     .row_count = ARRAY_SIZE(table))			\
	static void title(typeof(&(table)[0]) row)

/* Guest seconds from now after which the test is killed; 600 at its start. */
void test_timeout(unsigned int seconds);

/* Prints a TAP comment. */
__printf(1, 2) void note(const char *fmt, ...);

/* Says which step of a loop the test is in; printed only if it then fails. */
__printf(1, 2) void context(const char *fmt, ...);

__noreturn __printf(3, 4) void fail_at(const char *file, int line,
				       const char *fmt, ...);
void check_range_at(const char *file, int line, const char *what,
		    long long value, long long min, long long max);
void check_near_at(const char *file, int line, const char *what,
		   long long value, long long expected, long long tolerance);
int check_ok_at(const char *file, int line, const char *what, int result);

#define FAIL(...) fail_at(__FILE__, __LINE__, __VA_ARGS__)
#define CHECK_MSG(condition, ...) ((condition) ? (void)0 : FAIL(__VA_ARGS__))
#define CHECK(condition) CHECK_MSG(condition, "not true: %s", #condition)
#define CHECK_RANGE(value, min, max) \
	check_range_at(__FILE__, __LINE__, #value, value, min, max)
#define CHECK_NEAR(value, expected, tolerance) \
	check_near_at(__FILE__, __LINE__, #value, value, expected, tolerance)
#define CHECK_EQ(value, expected) \
	check_near_at(__FILE__, __LINE__, #value, value, expected, 0)
/* For a call that returns a negative error number; yields its result. */
#define CHECK_OK(call) check_ok_at(__FILE__, __LINE__, #call, call)

#endif
