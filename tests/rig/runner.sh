#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# scripts/test and scripts/lint let no failure pass.

# shellcheck source=tests/lib/host.sh
. "$(dirname "$0")/../lib/host.sh"

# counts STATUS TOTALS SCRIPT: the verdict on a test file that is SCRIPT.
counts() {
	[ -d "$tmp/copy" ] || copy_checkout
	printf '#!/bin/sh\n%s\n' "$3" >"$tmp/copy/tests/rig/sample.sh"
	chmod +x "$tmp/copy/tests/rig/sample.sh"
	echo host/sample >"$tmp/suite"
	run "$1" "$tmp/copy/scripts/test" --suite "$tmp/suite"
	same "the last line" "$(tail -n 1 "$tmp/out")" "$2"
}

test_results_are_counted() {
	counts 0 '2 passed, 0 failed' 'echo 1..2; echo ok 1 a; echo ok 2 b'
	counts 1 '1 passed, 1 failed' 'echo ok 1; echo not ok 2; echo 1..2; exit 1'
	counts 1 '0 passed, 1 failed' 'echo not ok 1; echo 1..1'
	counts 0 '1 passed, 0 failed, 1 skipped' \
		'echo 1..2; echo ok 1; echo "ok 2 # SKIP"'
}

test_a_crash_or_a_broken_plan_fails() {
	counts 1 '1 passed, 1 failed' 'echo 1..1; echo ok 1; kill -SEGV $$'
	counts 1 '1 passed, 1 failed' 'echo 1..2; echo ok 1'
	counts 1 '1 passed, 1 failed' 'echo ok 1'
	counts 1 '0 passed, 1 failed' 'echo 1..0'
	counts 1 '0 passed, 1 failed' true
}

test_a_failed_board_fails_though_its_tests_passed() {
	copy_checkout
	printf '#!/bin/sh\necho 1..1; echo ok 1; echo "# exit 0 controls"; exit 125' \
		>"$tmp/copy/scripts/board"
	run 1 "$tmp/copy/scripts/test" controls
	same "the last line" "$(tail -n 1 "$tmp/out")" '1 passed, 1 failed'
}

test_a_board_that_prints_nothing_does_not_end_the_suite() {
	copy_checkout
	printf '#!/bin/sh\nexit 125' >"$tmp/copy/scripts/board"
	echo 'controls debian imx,apalis' >"$tmp/suite"
	run 1 "$tmp/copy/scripts/test" --suite "$tmp/suite"
	same "the last line" "$(tail -n 1 "$tmp/out")" '0 passed, 2 failed'
}

test_bad_arguments_get_one_line() {
	refuses 1 "topic 'nothing'" scripts/test nothing
	refuses 1 "kernel '2.4'" scripts/test controls --kernel 2.4
	refuses 1 "board 'toaster'" scripts/test controls --board toaster
	refuses 1 "flag '--fast'" scripts/test --fast
}

test_lint_finds_a_fault_in_each_language() {
	copy_checkout
	cd "$tmp/copy"
	echo 'int f(){return 0;}' | tee tests/bad.c >qemu/bad.c
	printf '#!/bin/sh\nunused=1\n' >scripts/bad
	printf 'def f( x):\n    return x\n' >scripts/bad.py
	run 1 scripts/lint tests/bad.c qemu/bad.c scripts/bad scripts/bad.py
	same "what failed" "$(sed -n 's/^not ok [0-9]* //p' "$tmp/out" | paste -sd,)" \
		"SPDX lines,checkpatch on user space,QEMU's checkpatch,shellcheck,flake8,mypy --strict"
}

run_tests "$@"
