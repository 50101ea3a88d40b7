//! The accounts of Linux, on mock files. A figure that ends in M is in mebibytes.

use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::linux::Accounts;

/// A machine with 8,000 MiB available and 1,000 of swap. Its margin is 256.
const MEMINFO: &str = "MemTotal:       16777216 kB\nMemFree:          102400 kB\n\
                       MemAvailable:    8192000 kB\nSwapTotal:       2048000 kB\n\
                       SwapFree:        1024000 kB\n";
const MACHINE: Option<u64> = Some(8000 + 1000 - 256);

const VERSION_2: &str = "25 1 8:1 / / rw - ext4 /dev/sda1 rw\n\
                         35 25 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw,nsdelegate";
const VERSION_1: &str = "36 25 0:31 / /sys/fs/cgroup/cpu rw - cgroup cgroup rw,cpu,cpuacct\n\
                         37 25 0:32 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n\
                         38 25 0:33 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw";

/// The mebibytes that are spare, with these `[name, text]` files under `sys/fs/cgroup`.
fn spare(mounts: &str, memberships: &str, files: &[[&str; 2]]) -> Option<u64> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let name = format!("zpl-{}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
    let root = std::env::temp_dir().join(name);
    let write = |name: &str, text: &str| {
        fs::create_dir_all(root.join(name).parent().unwrap()).unwrap();
        fs::write(root.join(name), text).unwrap();
    };
    let in_bytes = |line: &str| match line.strip_suffix('M') {
        Some(line) => {
            let (name, figure) = line.split_at(line.rfind(' ').map_or(0, |space| space + 1));
            format!("{name}{}\n", figure.parse::<u64>().unwrap() << 20)
        }
        None => format!("{line}\n"),
    };
    write("proc/meminfo", MEMINFO);
    write("proc/self/mountinfo", mounts);
    write("proc/self/cgroup", memberships);
    for [name, text] in files {
        write(&format!("sys/fs/cgroup/{name}"), &text.lines().map(in_bytes).collect::<String>());
    }
    let spare = Accounts::find(&root).spare();
    fs::remove_dir_all(&root).unwrap();
    spare.map(|bytes| bytes >> 20)
}

#[test]
fn without_limits_the_machine_decides() {
    assert_eq!(spare("", "", &[]), MACHINE);
    assert_eq!(spare("no - mount\n - cgroup2", "::\nnone", &[]), MACHINE);
    assert_eq!(spare(VERSION_2, "0::/a", &[["a/memory.max", "max"]]), MACHINE);
    let unlimited = ["memory/a/memory.limit_in_bytes", "9223372036854771712"];
    assert_eq!(spare(VERSION_1, "4:memory:/a", &[unlimited]), MACHINE);
    assert_eq!(Accounts::find("no such folder".as_ref()).spare(), None);
}

#[test]
fn the_tightest_ancestor_decides_and_no_other_group() {
    let files = [
        ["slurm/memory.max", "500M"],
        ["slurm/memory.current", "470M"],
        ["slurm/job/memory.max", "100M"],
        ["slurm/job/memory.current", "20M"],
        ["slurm/job/memory.swap.max", "0"],
        ["slurm/job/step/memory.max", "max"],
        ["slurm/other/memory.max", "1M"],
    ];
    assert_eq!(spare(VERSION_2, "0::/slurm/job/step", &files), Some(30));
    assert_eq!(spare(VERSION_2, "0::/slurm/job/step", &files[2..]), Some(80));
    assert_eq!(spare(VERSION_2, "0::/elsewhere", &files), MACHINE);
}

#[test]
fn a_full_group_has_only_the_swap_that_it_may_use() {
    let with_swap = |most| {
        let full = [["a/memory.max", "100M"], ["a/memory.current", "101M"]];
        let swap = [["a/memory.swap.max", most], ["a/memory.swap.current", "10M"]];
        spare(VERSION_2, "0::/a", &[full, swap].concat())
    };
    assert_eq!(["0", "50M", "5000M", "max"].map(with_swap), [0, 40, 1000, 1000].map(Some));
}

#[test]
fn cached_files_can_be_reclaimed_and_a_tmpfs_cannot() {
    let with = |statistics| {
        let full = [["memory.max", "100M"], ["memory.current", "100M"], ["memory.swap.max", "0"]];
        spare(VERSION_2, "0::/", &[&full[..], &[["memory.stat", statistics]]].concat())
    };
    assert_eq!(with("anon 10M\nfile 90M\nshmem 0\ninactive_file 60M\nactive_file 30M"), Some(90));
    assert_eq!(with("anon 10M\nfile 90M\nshmem 88M\ninactive_file 2M\nactive_file 0"), Some(2));
}

#[test]
fn version_1_limits_memory_and_its_sum_with_swap() {
    let with = |more: &[[&str; 2]]| {
        let job = [
            ["memory/job/memory.limit_in_bytes", "100M"],
            ["memory/job/memory.usage_in_bytes", "95M"],
            ["memory/job/memory.stat", "total_shmem 50M\ntotal_inactive_file 10M"],
        ];
        spare(VERSION_1, "5:cpu,cpuacct:/\n4:memory:/job/step\n0::/", &[&job, more].concat())
    };
    assert_eq!(with(&[]), Some(15 + 1000));
    assert_eq!(with(&[["memory/job/memory.swappiness", "0"]]), Some(15));
    let sum = [
        ["memory/job/memory.memsw.limit_in_bytes", "120M"],
        ["memory/job/memory.memsw.usage_in_bytes", "100M"],
    ];
    assert_eq!(with(&sum), Some(30));
}

#[test]
fn a_container_may_mount_its_own_group_alone() {
    let mounts = "37 25 0:32 /docker/abc /sys/fs/cgroup/my\\040memory ro - cgroup cgroup rw,memory";
    let files = [
        ["my memory/memory.memsw.limit_in_bytes", "64M"],
        ["my memory/inner/memory.memsw.limit_in_bytes", "32M"],
    ];
    assert_eq!(spare(mounts, "4:memory:/docker/abc", &files), Some(64));
    assert_eq!(spare(mounts, "4:memory:/docker/abc/inner", &files), Some(32));
}
