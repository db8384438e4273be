/* SPDX-License-Identifier: GPL-2.0-only */
/* The guest: its time, files, programs, kernel log, modules and sleep. */
#ifndef TESTS_SYSTEM_H
#define TESTS_SYSTEM_H

#include <linux/types.h>
#include <sys/types.h>

#include "harness.h"

/* Guest time, on the clock that stamps buffers and events. */
__s64 now_us(void);
void sleep_ms(unsigned int ms);
void sleep_until(__s64 us);

/* An ioctl that returns 0 or a negative error number. */
int try_ioctl(int fd, unsigned long request, void *arg);
int open_node(const char *path);

/* These take the path as a format. Text lasts until the next file_text(). */
__printf(1, 2) bool file_exists(const char *fmt, ...);
__printf(1, 2) const char *file_text(const char *fmt, ...);
__printf(2, 3) int try_file_write(const char *text, const char *fmt, ...);

/* SPAWN() starts a program, with no shell. RUN() also waits for its status. */
pid_t spawn_argv(const char *const argv[]);
int exit_status(pid_t pid);
#define SPAWN(...) spawn_argv((const char *const []){ __VA_ARGS__, NULL })
#define RUN(...) exit_status(SPAWN(__VA_ARGS__))

bool kernel_at_least(unsigned int major, unsigned int minor);
bool behind_csi(void);
bool behind_ipu(void);

/*
 * klog_text() is what the kernel has logged since klog_mark(), a message a
 * line; klog_count() is the number of those lines that contain @text.
 */
void klog_mark(void);
void klog_mark_boot(void);
const char *klog_text(void);
unsigned int klog_count(const char *text);

/* Suspends to idle until the RTC's alarm, at most @seconds (2 or more) away. */
int try_suspend(unsigned int seconds);
void suspend(unsigned int seconds);

/*
 * Close every node first. rcar-vin cannot take a decoder back, and a capture
 * driver pins the decoder's module, so driver_unload() and driver_load() take
 * the board's capture drivers along. Probing is over when a load returns.
 */
void bridges_unload(void);
void bridges_load(void);
void driver_unload(void);
void driver_load(void);

/* Through sysfs. Reload the bridges between an unbind and the next bind. */
bool driver_bound(unsigned int address);
bool holds_supplies(unsigned int address);
int try_driver_bind(unsigned int address);
int try_driver_unbind(unsigned int address);

#endif
