#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# max9526-check, from its arguments to the bound driver. Needs the board
# check-nodes and --no-driver, and leaves the driver loaded.

# shellcheck source=tests/lib/check-report.sh
. /opt/tests/lib/check-report.sh

run max9526-check --verbose
check 'an unknown flag is named' says 2 "unknown flag '--verbose'"
run max9526-check '0-0021; reboot'
check 'a bad device is named' says 2 "'0-0021; reboot' is not a bus and an address"

run max9526-check 0-0022 0-0021
check 'a missing node is named' \
	says 1 'no maxim,max9526 node for 0-0022' 'first thing wrong is the node'
check 'supplies that wait for the driver are no fault of the address' \
	blames 0-0021 driver 'not loaded' 'modprobe max9526'

run max9526-check --quirks 0-0021
check 'the experiments name the supplies that are off' \
	says 2 'nothing answers' 'regulator-always-on to /regulator-avdd /regulator-dvdd /regulator-dvddio'
run max9526-check --quirks 0-0020
check 'the experiments refuse a stranger' says 2 'not a MAX9526'

# The driver's own last write comes a second after its first search.
modprobe max9526
sleep 3
check 'the driver puts the chip to sleep' same "$(rig --chip 0x21 power)" sleep
rig --chip 0x21 trace clear
run max9526-check --quirks 0-0021
check 'the experiments refuse a chip that a driver has' \
	says 2 'a driver has 0-0021' 'modprobe.blacklist=max9526'
check 'and leave it alone' rig --chip 0x21 trace

run max9526-check
check 'a node with no output port' blames 1-0020 node 'no port@2'
check 'an 8-bit address' blames 1-0042 node '8-bit' 'reg = <0x21>'
check 'a node on a disabled bus' blames /i2c-3/no-bus@21 node 'no I2C device'
check 'a disabled node is left out' says 1 'not-fitted@21 is disabled, and was left out'
check 'no chip' blames 1-0022 address 'nothing answers at 0x22 on bus 1' AVDD DEVADR
check 'a stranger, and the chip at another address' \
	blames 0-0020 address 'not a MAX9526' 'reg = <0x22>'
check 'a failed probe' blames 1-0021 driver 'clocks is 24000000 Hz'
check 'a deferred probe' blames 2-0020 driver deferred regulator-absent
check 'a good decoder among them passes, behind a media controller' \
	says 1 'Decoder 0-0021' 'media /dev/media0' 'fires when lock is lost' \
	'locked to 625 lines, in colour' 'bars are right, 720x288' '0-0021: nothing is wrong'

run rig --chip 0x20 trace
check 'the stranger was read' says 0 ' R '
check 'and was never sent a byte' same "${out#* W}" "$out"

finish
