#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# max9526-check --quirks, on the undeclared chip of the board check-nodes.

# shellcheck source=tests/lib/check-report.sh
. /opt/tests/lib/check-report.sh

quirks='no-lock-on-wrong-std l525-mirrors-stdsel no-hlock-in-async slow-lock
	mono-loses-lock slow-reset'
switched_on=''

chip() {
	rig --chip 0x22 "$@"
}

switch_on() {
	for quirk in $quirks; do
		if contains "$*" "$quirk"; then
			contains "$switched_on" "$quirk" || chip quirk "$quirk" on
		elif contains "$switched_on" "$quirk"; then
			chip quirk "$quirk" off
		fi
	done
	switched_on=$*
}

plug_in() {
	if [ "$1" = skip ]; then
		echo skip
	else
		# shellcheck disable=SC2086
		chip camera "$input" $1
		echo
	fi
}

# Plays a user who has the cameras $colour and $mono, and plugs them into $input.
answer_questions() {
	while read -r question; do
		case $question in
		'What clocks'*) echo "$clock" ;;
		'Which input'*) echo "$input" ;;
		*'Go on?'*) echo "$consent" ;;
		*'colour camera'*) plug_in "$colour" ;;
		*'monochrome camera'*) plug_in "$mono" ;;
		Measuring*) ;;
		*) echo "$question" >&2 ;;
		esac
	done
}

# converse SHELL...
converse() {
	answer_questions </tmp/questions >/tmp/answers &
	"$@" /opt/bin/max9526-check --quirks 0-0022 2>/tmp/questions </tmp/answers
	status=$?
	wait
	return $status
}

# finds VERDICT...: one for each of $quirks
finds() {
	for quirk in $quirks; do
		set -- "$@" "$(printf '%-21s %s ' "$quirk" "$1")"
		shift
	done
	says 0 'MAX9526 quirk report' "$@"
}

settings() {
	set -- "$(chip regs)"
	echo "${1#?? ?? }"
}

mkfifo /tmp/questions /tmp/answers
clock=crystal input=1 consent=no colour=pal mono='pal mono'
run converse sh
check 'it stops when told to' says 2 'nothing was changed'
check 'and has written nothing' prints 0 chip writes

consent=yes
chip poke 0x06 0x25
chip poke 0x04 0x68
before=$(settings)
run converse sh
check 'every quirk off' finds off off off off off off
check 'the registers are as they were' prints "$before" settings

switch_on l525-mirrors-stdsel no-hlock-in-async slow-reset
input=2 colour=ntsc mono=ntsc
run converse /busybox sh
check "three quirks on, with NTSC on VIN2 and busybox's tools" \
	finds off on on off undecided on
check 'a colour camera does not pass for a monochrome one' says 0 'sends a colour burst'
check 'the registers are as they were, after a slow reset' prints "$before" settings

switch_on no-lock-on-wrong-std slow-lock mono-loses-lock
input=1 colour=pal mono='pal mono'
run converse sh
check 'the other three on, which hides what L525 does' finds on undecided off on on off

# Taken at their word, these sources would show quirks that are off.
switch_on no-hlock-in-async
colour='pal vcr' mono=pal-m
run converse sh
check 'a VCR, and a burst of another standard, decide nothing' \
	finds undecided undecided undecided undecided undecided off

clock=54 colour=pal mono=skip
run converse sh
check 'nor does a wrong clock, or no camera' \
	says 0 'undecided  the chip does not lock at all' 'undecided  there was no monochrome camera'

finish
