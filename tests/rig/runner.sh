#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# scripts/test, scripts/lint and tests/lib/tap.sh let no failure pass, and the
# names of release 1.0 still work.
# shellcheck disable=SC2016

# shellcheck source=tests/lib/host/workspace.sh
. tests/lib/host/workspace.sh

# stub FILE SCRIPT
stub() {
	printf '#!/bin/sh\n%s\n' "$2" >"$1"
	chmod +x "$1"
}

# totals STATUS TOTALS ARGUMENT...: of scripts/test
totals() {
	exits "$1" scripts/test "${@:3}"
	same "$(last_line "$out")" "$2"
}

# counts STATUS TOTALS SCRIPT: the verdict on a test file that is SCRIPT.
counts() {
	printf '#!/bin/bash\n%s\n' "$3" >tests/rig/sample.sh
	chmod +x tests/rig/sample.sh
	echo host/sample >own-suite
	totals "$1" "$2" --suite own-suite
}

counts_results() {
	counts 0 '2 passed, 0 failed' 'echo 1..2; echo ok 1 a; echo ok 2 b'
	counts 1 '1 passed, 1 failed' 'echo ok 1; echo not ok 2; echo 1..2; exit 1'
	counts 1 '0 passed, 1 failed' 'echo not ok 1; echo 1..1'
	counts 0 '1 passed, 0 failed, 1 skipped' \
		'echo 1..2; echo ok 1; echo "ok 2 # SKIP"'
}

counts_crashes() {
	counts 1 '1 passed, 1 failed' 'echo 1..1; echo ok 1; kill -SEGV $$'
	counts 1 '1 passed, 1 failed' 'echo 1..2; echo ok 1'
	counts 1 '1 passed, 1 failed' 'echo ok 1'
	counts 1 '0 passed, 1 failed' 'echo 1..0'
	counts 1 '0 passed, 1 failed' true
}

good_board='echo 1..1; echo ok 1; echo "# exit 0 program"'

failed_board() {
	stub scripts/board "$good_board; exit 125"
	totals 1 '1 passed, 1 failed' controls --kernel debian --board imx
}

silent_board() {
	stub scripts/board 'exit 125'
	echo 'controls debian imx,apalis' >own-suite
	totals 1 '0 passed, 2 failed' --suite own-suite
}

bad_arguments() {
	refuses 1 "topic 'nothing'" scripts/test nothing
	refuses 1 "kernel '2.4'" scripts/test controls --kernel 2.4
	refuses 1 "board 'toaster'" scripts/test controls --board toaster
	refuses 1 "flag '--fast'" scripts/test --fast
	refuses 1 "tier 'weekly'" scripts/test --tier weekly
	refuses 1 '--tier needs a value' scripts/test --tier
	refuses 1 'no such suite: tests/weekly-suite' scripts/test --suite tests/weekly-suite
}

# runs PROGRAMS ARGUMENT...: scripts/test asks the board for just these.
runs() {
	stub scripts/board "while [ \"\$1\" != sh ]; do shift; done; echo \"\$5\" >>ran; $good_board"
	: >ran
	exits 0 scripts/test "${@:2}"
	same "$(sort -u ran | xargs)" "$1"
}

former_topics() {
	runs common-complaints field-cases
	runs boot-loader-registers leftovers
	runs failing-parts probe-steps
	runs failing-parts host/failing-parts
	runs check-miswired.sh check-wires
	runs v4l-utils tools
	runs ctl-clients clients
}

former_board() {
	runs check-miswired.sh check-wires --board check-wires
	prints "$top/tests/boards/tools/check-miswired.dts" eval \
		'. "$top/scripts/lib/dtb.sh"; board_file check-wires'
}

tiers() {
	printf '%s debian imx\n' 'test controls' 'matrix formats' 'soak power' '- graph' \
		>own-suite
	runs controls --suite own-suite
	runs controls --suite own-suite --tier test
	runs formats --suite own-suite --tier matrix
	runs power --suite own-suite --tier soak
	cp own-suite tests/suite
	runs formats --tier matrix
	runs formats --suite tests/matrix-suite
	runs power --suite tests/soak-suite
}

topic_of_the_matrix() {
	printf '%s\n' 'matrix formats debian-latest imx' 'soak formats 6.12 apalis' >own-suite
	stub scripts/board "echo \"\$2 \$4\" >>ran; $good_board"
	: >ran
	exits 0 scripts/test formats --suite own-suite
	exits 0 scripts/test formats --suite own-suite --kernel debian
	same "$(paste -sd, ran)" 'debian-latest imx,debian imx'
}

no_tiers() {
	printf '%s\n' '# A comment' 'controls debian imx' '' 'field-cases 6.12 default' \
		'bench none' >own-suite
	runs 'common-complaints controls' --suite own-suite
	runs 'common-complaints controls' --suite own-suite --tier soak
}

former_scripts() {
	local script

	for script in scripts/make-{deb,patches}; do
		exits 0 "$top/$script" --help
		has "$out" Usage: "${script#*/}"
		refuses 1 "argument 'now'" "$top/$script" now
	done
}

# lint_faults NAMES FILE...
lint_faults() {
	run scripts/lint "${@:2}"
	same "$(sed -n 's/^not ok [0-9]* //p' <<<"$out" | paste -sd,)" "$1"
	same "$status" $((${#1} > 0))
}

lints_each_language() {
	echo 'int f(){return 0;}' | tee tests/bad.c >qemu/bad.c
	printf '#!/bin/sh\nunused=1\n' >scripts/bad
	printf 'def f( x):\n    return x\n' >scripts/bad.py
	lint_faults "SPDX lines,checkpatch on user space,QEMU's checkpatch,shellcheck,flake8,mypy --strict" \
		tests/bad.c qemu/bad.c scripts/bad scripts/bad.py
}

lints_again() {
	local spdx='# SPDX-License-Identifier: GPL-2.0-only'

	echo 'word=1' >words
	stub sample "$spdx"$'\n# shellcheck source=words\n. ./words\necho "$word"'
	lint_faults '' sample
	: >words
	lint_faults shellcheck sample
	lint_faults shellcheck sample
	echo 'word=1' >words
	echo 'unused=1' >>sample
	lint_faults shellcheck sample
}

builds_once() {
	local kept=$work/kept

	built step 1 eval 'echo 1 >>../log'
	built step 1 eval 'echo again >>../log'
	exits 1 built step 2 eval 'echo 2 >>../log; echo a warning'
	has "$out" 'a warning'
	built step 2 eval 'echo 3 >>../log'
	prints '1 2 3' xargs <"$kept/log"
}

# verdict SHELL ok|'not ok' TEST...: the library's, on each of these functions.
# It doesn't count on the assertions that it judges.
verdict() {
	local body tap status

	for body in "${@:3}"; do
		status=ok
		tap=$("$1" -c ". tests/lib/tap.sh; body() { $body; }
			check first body; check second true; finish") || status='not ok'
		[[ $status == "$2" && $(grep -v '^#' <<<"$tap") == \
			"$2 1 first"$'\nok 2 second\n1..2' ]] || echo "$body: $tap"
	done
}

picks() {
	prints $'ok 1 a cat\nok 2 a dog\n1..2' "$1" -c '. tests/lib/tap.sh; only="dog cat"
		check "a cat" true; check "a cow" false; check "a dog" true; finish'
}

need_packages board lint
copy_checkout "$work/copy"
cd "$work/copy"
# Nothing boots here, so nothing need be built.
for file in scripts/build/*; do
	[[ ! -f $file || ! -x $file ]] || stub "$file" true
done

only=$*
check "results are counted" counts_results
check "a crash or a broken plan fails" counts_crashes
check "a failed board fails though its tests passed" failed_board
check "a board that prints nothing does not end the suite" silent_board
check "bad arguments get one line" bad_arguments
check "the topics of release 1.0 run" former_topics
check "the boards of release 1.0 are found" former_board
check "the packaging scripts of release 1.0 answer" former_scripts
check "a tier runs its own lines, also by its file of release 1.0" tiers
check "a topic that only the matrix has runs on its board" topic_of_the_matrix
check "a suite with no tiers runs whole" no_tiers
check "lint finds a fault in each language" lints_each_language
check "lint reads again what has failed or changed, or sources what has" lints_again
check "a build is kept for the same inputs, unless it has complained" builds_once
for shell in dash bash; do
	check "$shell: assertions that hold pass" verdict $shell ok \
		'same "a b" "a b"; has "a * c" a "*" c; prints a echo a' \
		'exits 3 sh -c "echo a; echo b >&2; exit 3"; same "$out,$err" a,b' \
		'refuses 2 cause sh -c "echo the cause >&2; exit 2"' 'run false'
	check "$shell: each assertion can fail" verdict $shell 'not ok' \
		'same a b' 'has "a b" b a' 'has abc "a*c"' 'prints a echo b' 'exits 0 false' \
		'prints "" sh -c "echo a >&2"' 'refuses 1 a sh -c "echo a >&2; exit 2"' \
		'refuses 1 a sh -c "echo b >&2; exit 1"' \
		'refuses 1 a sh -c "echo a; echo a >&2; exit 1"' \
		'refuses 1 a sh -c "echo a >&2; echo a >&2; exit 1"'
	check "$shell: a failure in the middle of a test, or any output, fails it" \
		verdict $shell 'not ok' 'false; true' 'printf a' 'echo ok 9 >&2' \
		'same a b || true' 'if (same a b); then :; fi' ': "$(same a b)"' \
		'same a b 2>&1 | true' 'run same a b'
	check "$shell: words pick tests" picks $shell
done
finish
