/* SPDX-License-Identifier: GPL-2.0-only */
/* Runs max9526-ctl, or any shell command, as a user would. */
#ifndef TESTS_CTL_H
#define TESTS_CTL_H

#include "test.h"
#include "video/video-files.h"

#define SNAPSHOT "/tmp/snap.png"

/* Its standard output, if it ends with @status. That lasts until the next. */
__printf(2, 3) const char *shell(int status, const char *fmt, ...);
/* The command must fail with no output, and with one line that has @cause. */
__printf(3, 4) void check_refusal(int status, const char *cause,
				  const char *fmt, ...);

/* A command in the background, whose standard output we read */
struct job {
	pid_t pid;
	FILE *output;
};

__printf(1, 2) struct job job_start(const char *fmt, ...);
/* Waits for it. Returns its standard error, if it ends with @status. */
const char *job_end(struct job *job, int status);

/* The rest of the line of @text that begins with "@key:" */
const char *value_of(const char *text, const char *key);
/* Runs "snap" with these flags. */
const struct frame *snap(const char *flags);

#define CHECK_HAS(text, part) ({					\
	const char *whole = text;					\
	CHECK_MSG(strstr(whole, part), "'%s' is not in:\n%s", part, whole); \
})
#define CHECK_TEXT(text, expected) ({					\
	const char *found = text;					\
	CHECK_MSG(!strcmp(found, expected), "found:\n%s\nexpected:\n%s", \
		  found, expected);					\
})

#endif
