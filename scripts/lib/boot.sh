# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
# The part of scripts/board that runs QEMU and judges the run. It works in the
# directory $run, and takes its settings from that script's variables.

boot_limit=300

# How the reports of the kernel and its sanitizers begin
kernel_reports='^(\[[^]]*\] *)*(WARNING: |BUG: |UBSAN: |Oops|Internal error'
kernel_reports+='|Unable to handle kernel|Kernel panic|kernel BUG|ODEBUG: '
kernel_reports+='|INFO: (task .* blocked|trying to register)|rcu: INFO: '
kernel_reports+='|kmemleak: [0-9]+ new suspected|irq [0-9]+: nobody cared)'

# Machine check, bad page, oops, warning and soft lock-up
bad_taints=$((1 << 4 | 1 << 5 | 1 << 7 | 1 << 9 | 1 << 14))

kernel_command_line() {
	local words=(console=ttyAMA0 loglevel=8 panic=-1 oops=panic
		printk.devkmsg=on "nr_cpus=$1" cma=64M swiotlb=noforce)

	# Under the sanitizers these take a third of the boot, to fill
	# directories of sysfs and tracefs that no test reads.
	local idle=slab_sysfs_init,param_sysfs_builtin_init,tracer_init_tracefs
	idle+=,trace_eval_init
	# Two thirds of the instructions of Debian's boot are for these.
	idle+=,load_system_certificate_list,jent_mod_init,cubictcp_register
	idle+=,bpf_tcp_ca_kfunc_init,bpf_dummy_struct_ops_init
	[[ $kernel != debian* ]] || words+=(cryptomgr.notests thash_entries=16
		init_on_alloc=0)
	[ "$kernel" = bench ] || words+=("initcall_blacklist=$idle")
	echo "${words[*]} $append"
}

# While the guest waits for the host, exact time runs ahead. So the root image
# is memory, and the ports lead to plain files, which never make QEMU wait.
# scripts/build/qemu sees to /share. With ioeventfd another thread would serve
# virtio, whenever the host runs it. QEMU draws the guest's rng-seed from -seed.
qemu_arguments() {
	local port number=0 size cpus=1

	size=$(stat -c %s "$root/usr.erofs")
	! $smp || cpus=2
	arguments=(
		-M 'max9526-board,rom=usr' -m 512M -smp "$cpus" -nodefaults
		-display none -no-reboot -rtc 'base=2025-01-01,clock=vm' -seed 1
		-object "memory-backend-file,id=usr,mem-path=usr.erofs,size=$size,share=off,readonly=on,rom=off"
		-kernel "$kernel_dir/Image" -dtb dtb -initrd initramfs
		-append "$(kernel_command_line $cpus)"
		-serial file:console -device 'virtio-serial-device,max_ports=5'
		-global virtio-mmio.ioeventfd=off
	)
	for port in stdout stderr status ${coverage:+coverage}; do
		: >"$run/$port"
		arguments+=(-chardev "file,id=$port,path=$port,append=on"
			-device "virtserialport,chardev=$port,nr=$((++number))")
	done
	if $smp; then
		arguments+=(-accel 'tcg,thread=multi')
	elif $interactive; then
		arguments+=(-icount 'shift=0,sleep=on')
	else
		arguments+=(-icount 'shift=0,sleep=off')
	fi
	if $interactive; then
		arguments+=(-chardev 'stdio,id=shell,signal=off'
			-device 'virtconsole,chardev=shell,nr=0')
	fi
	# Links, because QEMU would split a path at its commas.
	ln -s "$root/usr.erofs" "$run"
	if [ -n "$share" ]; then
		ln -s "$(realpath -- "$share")" "$run/share"
		arguments+=(-fsdev 'local,id=share,path=share,security_model=none,multidevs=remap'
			-device 'virtio-9p-device,fsdev=share,mount_tag=share')
	fi
}

follow() {
	exec tail -c +1 -s 0.05 -f --pid="$qemu" "$run/$1"
}

stop_board() {
	[ -z "${qemu-}" ] || kill "$qemu" 2>/dev/null || true
	wait
}

boot_board() {
	local arguments output deadline=$((SECONDS + boot_limit))

	qemu_arguments
	: >"$run/console"
	(
		cd "$run" || exit
		$interactive || exec </dev/null >/dev/null
		exec setpriv --pdeathsig TERM timeout --foreground -k 5 "$timeout" \
			"$build/qemu/qemu-system-aarch64" "${arguments[@]}" 2>qemu
	) <&0 &
	qemu=$!
	follow stdout &
	output=$!
	follow stderr >&2 &
	[ "$log" != - ] || follow console >&2 &

	while [ ! -s "$run/status" ] && kill -0 "$qemu" 2>/dev/null; do
		[ $SECONDS -lt $deadline ] || kill "$qemu" 2>/dev/null || true
		nap 0.2
	done
	wait "$output" || die "standard output was closed"
	qemu_status=0
	wait "$qemu" || qemu_status=$?
	qemu=
	wait
}

keep_results() {
	sed -i 's/\r$//' "$run/console"
	case $log in
	'' | -) ;;
	*) cat "$run/console" >"$log" ;;
	esac
	[ ! -s "$run/coverage" ] || cp "$run/coverage" "$coverage/${run##*.}.tar"
}

fail_with_log() {
	local kept=$build/logs/kernel-${run##*.}.log

	mkdir -p "${kept%/*}"
	cp "$run/console" "$kept"
	die "$1; the kernel's log is $kept"
}

# On 6.12, video-mux takes its two locks in one order at probe and in the
# other for a link, whatever the decoder: see tests/bridges/ipu-faults.c.
without_known_report() {
	sed '/WARNING: possible circular locking/ {
		N; N; N; N
		/at: video_mux_link_setup/d
	}' "$run/console"
}

judge_run() {
	local word status taint

	grep -v 'terminating on signal' "$run/qemu" >&2 || true
	read -r word status taint < <(tail -n 1 "$run/status") || true

	without_known_report >"$run/judged"
	if grep -aqE "$kernel_reports" "$run/judged"; then
		grep -aE -m1 -A60 "$kernel_reports" "$run/judged" >&2
		fail_with_log "the kernel reported a fault"
	elif [ "$qemu_status" = 124 ]; then
		fail_with_log "still running after $timeout s"
	elif [ "$qemu_status" = 1 ] && [ ! -s "$run/console" ]; then
		exit # QEMU has said what it doesn't like about the board
	elif [ -z "$word" ]; then
		tail -n 20 "$run/console" >&2
		fail_with_log "the board did not come up"
	elif [ "$word" != exit ] || [ "$qemu_status" != 0 ]; then
		fail_with_log "the board stopped early (QEMU's status $qemu_status)"
	elif ((taint & bad_taints)); then
		fail_with_log "the kernel is tainted by a fault (flags $taint)"
	elif grep -q '^violation: ' "$run/qemu"; then
		die "the guest did what a datasheet forbids"
	fi
	# shellcheck disable=SC2034
	result=$status
}
