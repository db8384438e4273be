#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# The manual's blocks are run as they are written, and its links lead somewhere.
# A WORD picks the tests with it in their name, such as a page or a board.
#
# After its language, a block's fence says how:
#
#   sh on=KERNEL/BOARD[,...]  runs there. The blocks of one section share a
#                             shell, and begin with freshly loaded drivers
#      rig="COMMAND[;...]"    after these commands of the rig
#      typed="WORD..."        with these answers to its questions
#      gives=FILE:CAMERA:STD  and leaves this capture, for tests/clients/judge-video.c
#   console on=... [status=N] the same for its "# " lines; the rest is the
#                             output, in which ... is any part of a line
#   sh host                   runs in the checkout, with /path/to/ filled in
#   sh by=FILE                FILE runs it, in surroundings of its own
#   sh unrun="REASON"         cannot run here; there may be only a few
#   dts                       compiles, joined with the others of its page
#   text, c                   is no command

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

need_packages board qemu
while IFS= read -rd '' name && IFS= read -rd '' fault; do
	check "$name" printf %s "$fault"
done < <(python3 -B tests/lib/manual/manual.py "$work" "$@")
wait $!
finish
