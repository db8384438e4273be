/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Talk to the board's rig block from a program in the guest. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../include/hw/max9526/rig-mailbox.h"
#include "rig-client.h"

#define RIG_NODE "/sys/firmware/devicetree/base/rig@9100000"

/* The mutex keeps threads apart, and a lock on the file, processes. */
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int mem_fd = -1;
static char *mailbox;

/* Device memory takes no unaligned or vector access, so no memcpy() here. */
static uint32_t read_reg(unsigned offset)
{
    return __atomic_load_n((uint32_t *)(mailbox + offset), __ATOMIC_ACQUIRE);
}

static void write_reg(unsigned offset, uint32_t value)
{
    __atomic_store_n((uint32_t *)(mailbox + offset), value, __ATOMIC_RELEASE);
}

static void copy_text(char *to, const char *from, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        char c = i + 1 < size ? __atomic_load_n(from + i, __ATOMIC_RELAXED) : 0;

        __atomic_store_n(to + i, c, __ATOMIC_RELAXED);
        if (!c) {
            return;
        }
    }
}

/* Returns NULL, or what failed with errno set. */
static const char *map_mailbox(void)
{
    void *mapping;

    if (mailbox) {
        return NULL;
    }
    if (access(RIG_NODE, F_OK)) {
        return RIG_NODE;
    }
    if (mem_fd < 0) {
        mem_fd = open("/dev/mem", O_RDWR | O_SYNC | O_CLOEXEC);
    }
    if (mem_fd < 0) {
        return "/dev/mem";
    }
    mapping = mmap(NULL, RIG_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED, mem_fd,
                   RIG_BASE);
    if (mapping == MAP_FAILED) {
        return "mapping the rig block";
    }
    mailbox = mapping;
    return NULL;
}

static int lock_file(short type)
{
    struct flock lock = { .l_type = type };
    int ret;

    do {
        ret = fcntl(mem_fd, F_SETLKW, &lock);
    } while (ret && errno == EINTR);
    return ret;
}

/*
 * The bit-banging adapter tries a refused address four times, which would hide
 * a NAK from the driver. Hardware controllers try once.
 */
static const char *stop_adapter_retries(void)
{
    static int done;
    int fd;

    if (done) {
        return NULL;
    }
    fd = open("/dev/i2c-0", O_RDWR | O_CLOEXEC);
    if (fd < 0) {
        return "/dev/i2c-0";
    }
    done = !ioctl(fd, I2C_RETRIES, 0);
    close(fd);
    return done ? NULL : "I2C_RETRIES";
}

static int exchange(const char *command, char *reply, size_t size)
{
    const char *failed = map_mailbox();
    int status;

    if (!failed && strstr(command, "nak")) {
        failed = stop_adapter_retries();
    }
    if (!failed && lock_file(F_WRLCK)) {
        failed = "locking /dev/mem";
    }
    if (failed) {
        snprintf(reply, size, "%s: %s", failed, strerror(errno));
        return -1;
    }

    copy_text(mailbox + RIG_TEXT, command, RIG_TEXT_SIZE);
    write_reg(RIG_RUN, 1);
    status = read_reg(RIG_STATUS) ? -1 : 0;
    copy_text(reply, mailbox + RIG_TEXT, size);
    lock_file(F_UNLCK);
    return status;
}

int rig_call(char *reply, size_t size, const char *fmt, ...)
{
    /* One more than the rig takes, so that it refuses what was cut here */
    char command[RIG_COMMAND_MAX + 1];
    va_list ap;
    int status;

    va_start(ap, fmt);
    vsnprintf(command, sizeof(command), fmt, ap);
    va_end(ap);

    pthread_mutex_lock(&mutex);
    status = exchange(command, reply, reply ? size : 0);
    pthread_mutex_unlock(&mutex);
    return status;
}
