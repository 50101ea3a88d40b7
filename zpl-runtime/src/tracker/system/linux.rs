//! The memory that Linux leaves a process: on the machine, and in each control group that holds it.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// Version 1 writes "no limit" as a number just below 2⁶³.
const LEAST_UNLIMITED: u64 = 1 << 62;

/// The files that account for the process's memory.
pub(super) struct Accounts {
    meminfo: PathBuf,
    /// The process's own group and those of its ancestors that it can see.
    groups: Vec<Group>,
}

struct Group {
    version: Version,
    folder: PathBuf,
}

#[derive(Clone, Copy, PartialEq)]
enum Version {
    One,
    Two,
}

/// The bytes that are left under each kind of limit.
struct Spare {
    memory: u64,
    swap: u64,
    together: u64,
}

impl Accounts {
    /// The accounts under `root`, which is `/` but in tests.
    pub(super) fn find(root: &Path) -> Self {
        let read = |name| read_to_string(root.join(name)).unwrap_or_default();
        let (memberships, mut groups) = (read("proc/self/cgroup"), Vec::new());
        for mount in read("proc/self/mountinfo").lines().filter_map(Mount::read) {
            let Some(own) = own_group(&memberships, mount.version) else { continue };
            // A container may mount its own group alone.
            let below = Path::new(own).strip_prefix(&mount.group).unwrap_or(Path::new(""));
            for ancestor in below.ancestors() {
                let folder = root.join(mount.folder.trim_start_matches('/')).join(ancestor);
                groups.push(Group { version: mount.version, folder });
            }
        }
        Self { meminfo: root.join("proc/meminfo"), groups }
    }

    /// The memory and swap that are left before the system kills the process, if it tells.
    pub(super) fn spare(&self) -> Option<u64> {
        let meminfo = read_to_string(&self.meminfo).ok()?;
        let bytes = |name| field(&meminfo, name).map(|kilobytes| kilobytes << 10);
        // The machine's figure is an estimate.
        let margin = (bytes("MemTotal:")? / 64).min(256 << 20);
        let (memory, swap) = (bytes("MemAvailable:")?, bytes("SwapFree:").unwrap_or(0));
        let mut spare = Spare { memory, swap, together: (memory + swap).saturating_sub(margin) };
        self.groups.iter().for_each(|group| group.limit(&mut spare));
        Some(spare.together.min(spare.memory + spare.swap))
    }
}

impl Group {
    fn read(&self, name: &str) -> String {
        read_to_string(self.folder.join(name)).unwrap_or_default()
    }

    /// `None` for a missing file, and for "max".
    fn number(&self, name: &str) -> Option<u64> {
        self.read(name).trim().parse().ok().filter(|&n| n < LEAST_UNLIMITED)
    }

    /// The memory in use that the kernel can take back: the cache of files. The pages of a tmpfs are
    /// not on these lists.
    fn reclaimable(&self) -> u64 {
        let names: &[&str] = match self.version {
            Version::One => &["total_active_file", "total_inactive_file"],
            Version::Two => &["active_file", "inactive_file", "slab_reclaimable"],
        };
        let statistics = self.read("memory.stat");
        names.iter().filter_map(|name| field(&statistics, name)).sum()
    }

    /// Lowers `spare` to what this group leaves.
    fn limit(&self, spare: &mut Spare) {
        let lower = |spare: &mut u64, limit, usage, reclaimable: fn(&Self) -> u64| {
            let Some(limit) = self.number(limit) else { return };
            let used = self.number(usage).unwrap_or(0).saturating_sub(reclaimable(self));
            *spare = limit.saturating_sub(used).min(*spare);
        };
        let cache = Self::reclaimable;
        if self.version == Version::Two {
            lower(&mut spare.memory, "memory.max", "memory.current", cache);
            return lower(&mut spare.swap, "memory.swap.max", "memory.swap.current", |_| 0);
        }
        let (limit, usage) = ("memory.limit_in_bytes", "memory.usage_in_bytes");
        let (sum_limit, sum_usage) = ("memory.memsw.limit_in_bytes", "memory.memsw.usage_in_bytes");
        lower(&mut spare.memory, limit, usage, cache);
        lower(&mut spare.together, sum_limit, sum_usage, cache);
        if self.number("memory.swappiness") == Some(0) {
            // At its limit such a group never swaps.
            lower(&mut spare.together, limit, usage, cache);
        }
    }
}

/// A place where groups that account for memory are mounted.
struct Mount {
    version: Version,
    /// The group that `folder` stands for.
    group: String,
    folder: String,
}

impl Mount {
    /// From a line of `mountinfo`.
    fn read(line: &str) -> Option<Self> {
        let (place, file_system) = line.split_once(" - ")?;
        let (kind, options) = (file_system.split(' ').next()?, file_system.rsplit(' ').next()?);
        let version = match kind {
            "cgroup2" => Version::Two,
            "cgroup" if lists_memory(options) => Version::One,
            _ => return None,
        };
        let path = |index| Some(place.split(' ').nth(index)?.replace("\\040", " "));
        Some(Self { version, group: path(3)?, folder: path(4)? })
    }
}

/// The path of the process's group, from lines of the form `number:controllers:path`.
fn own_group(memberships: &str, version: Version) -> Option<&str> {
    memberships.lines().find_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let is_own = if version == Version::Two {
            controllers.is_empty()
        } else {
            lists_memory(controllers)
        };
        is_own.then_some(path)
    })
}

fn lists_memory(names: &str) -> bool {
    names.split(',').any(|name| name == "memory")
}

/// The number after `name`, on the line that it starts.
fn field(text: &str, name: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))?;
    rest.trim_start().split(' ').next()?.parse().ok()
}
