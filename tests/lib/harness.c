// SPDX-License-Identifier: GPL-2.0-only
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "harness.h"

#define DEFAULT_TIMEOUT_S 600

static struct test *tests;
static char current_context[256];

void test_register(struct test *test)
{
	struct test **last = &tests;

	while (*last)
		last = &(*last)->next;
	*last = test;
}

void test_timeout(unsigned int seconds)
{
	alarm(seconds);
}

static void print_comment(const char *fmt, va_list args)
{
	static char text[16384];
	char *rest, *line;

	vsnprintf(text, sizeof(text), fmt, args);
	for (line = strtok_r(text, "\n", &rest); line;
	     line = strtok_r(NULL, "\n", &rest))
		printf("# %s\n", line);
	fflush(stdout);
}

void note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	print_comment(fmt, args);
	va_end(args);
}

void context(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(current_context, sizeof(current_context), fmt, args);
	va_end(args);
}

void fail_at(const char *file, int line, const char *fmt, ...)
{
	va_list args;

	note("%s:%d: %s", file, line, current_context);
	va_start(args, fmt);
	print_comment(fmt, args);
	va_end(args);
	exit(EXIT_FAILURE);
}

void check_range_at(const char *file, int line, const char *what,
		    long long value, long long min, long long max)
{
	if (value >= min && value <= max)
		return;
	if (min == max)
		fail_at(file, line, "%s is %lld (%#llx), expected %lld (%#llx)",
			what, value, value, min, min);
	fail_at(file, line, "%s is %lld, expected %lld to %lld", what, value,
		min, max);
}

void check_near_at(const char *file, int line, const char *what,
		   long long value, long long expected, long long tolerance)
{
	check_range_at(file, line, what, value, expected - tolerance,
		       expected + tolerance);
}

int check_ok_at(const char *file, int line, const char *what, int result)
{
	if (result < 0)
		fail_at(file, line, "%s: %s", what, strerror(-result));
	return result;
}

/* A word picks the tests that have it in their name; !WORD picks the others. */
static bool selected(const char *name, char **words)
{
	if (!*words)
		return true;
	for (; *words; words++)
		if (**words == '!' ? !strstr(name, *words + 1) :
				     !!strstr(name, *words))
			return true;
	return false;
}

static bool passes(const struct test *test, const void *row)
{
	int status;
	pid_t pid;

	fflush(stdout);
	pid = fork();
	if (!pid) {
		setpgid(0, 0);
		test_timeout(DEFAULT_TIMEOUT_S);
		test->run(row);
		exit(EXIT_SUCCESS);
	}
	CHECK(pid > 0 && waitpid(pid, &status, 0) == pid);
	/* What a failed test left running would spoil the next one. */
	kill(-pid, SIGKILL);

	if (WIFSIGNALED(status))
		note("%s", WTERMSIG(status) == SIGALRM ?
		     "timed out" : strsignal(WTERMSIG(status)));
	return !status;
}

#pragma weak main
int main(int argc, char **argv)
{
	unsigned int count = 0, failed = 0;

	for (const struct test *test = tests; test; test = test->next) {
		for (size_t i = 0; i < test->row_count; i++) {
			const char *const *row = NULL;
			char name[256];
			bool ok;

			if (test->rows)
				row = test->rows + i * test->row_size;
			snprintf(name, sizeof(name), row ? "%s (%s)" : "%s",
				 test->name, row ? *row : "");
			if (!selected(name, argv + 1))
				continue;

			ok = passes(test, row);
			failed += !ok;
			printf("%sok %u %s\n", ok ? "" : "not ", ++count, name);
		}
	}

	CHECK_MSG(count, "no test has such a name");
	printf("1..%u\n", count);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
