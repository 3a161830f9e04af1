//! The memory limits of Linux's control groups, which containers, systemd and Slurm set.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The names under which one version of control groups publishes its figures.
struct Version {
    file_system: &'static str,
    /// How `/proc/self/cgroup` and the mount's options name the hierarchy. Version 2 has only one, without a name.
    controller: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The fields of `memory.stat` that count the page cache, which is given up on demand.
    cache: [&'static str; 2],
}

const VERSIONS: [Version; 2] = [
    Version {
        file_system: "cgroup",
        controller: "memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cache: ["total_active_file", "total_inactive_file"],
    },
    Version {
        file_system: "cgroup2",
        controller: "",
        limit: "memory.max",
        usage: "memory.current",
        cache: ["active_file", "inactive_file"],
    },
];

/// The least room that this process's group, or any group above it, has left.
pub fn room() -> Option<u64> {
    room_in(&read_to_string("/proc/self/cgroup").ok()?, &read_to_string("/proc/self/mountinfo").ok()?)
}

fn room_in(memberships: &str, mounts: &str) -> Option<u64> {
    let least = |version: &Version| {
        let folders = mounts.lines().filter_map(|mount| version.folders(memberships, mount)).flatten();
        folders.filter_map(|folder| version.room(&folder)).min()
    };
    VERSIONS.iter().filter_map(least).min()
}

impl Version {
    /// The folders of our group and its ancestors under `mount`, a line of `mountinfo`, if that shows this hierarchy.
    fn folders(&self, memberships: &str, mount: &str) -> Option<Vec<PathBuf>> {
        let has_controller = |list: &str| list.split(',').any(|name| name == self.controller);
        let (place, kind) = mount.split_once(" - ")?;
        let [file_system, _source, options] = *kind.split(' ').collect::<Vec<_>>() else { return None };
        if file_system != self.file_system || !self.controller.is_empty() && !has_controller(options) {
            return None;
        }
        let group = memberships.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            has_controller(controllers).then_some(group)
        })?;
        let mut fields = place.split(' ').skip(3).map(|field| field.replace("\\040", " ").replace("\\134", "\\"));
        let (root, mount_point) = (fields.next()?, PathBuf::from(fields.next()?));
        // A container may see only its own part of the hierarchy, mounted at the top.
        let below = Path::new(group).strip_prefix(root).unwrap_or(Path::new(""));
        Some(below.ancestors().map(|group| mount_point.join(group)).collect())
    }

    /// What the group in `folder` has left, if it has a limit.
    fn room(&self, folder: &Path) -> Option<u64> {
        let figure = |name: &str| read_to_string(folder.join(name)).ok()?.trim().parse::<u64>().ok();
        let limit = figure(self.limit)?;
        let statistics = read_to_string(folder.join("memory.stat")).unwrap_or_default();
        let fields = statistics.lines().filter_map(|line| line.split_once(' '));
        let cache =
            fields.filter(|(name, _)| self.cache.contains(name)).filter_map(|(_, bytes)| bytes.parse::<u64>().ok());
        Some(limit.saturating_sub(figure(self.usage).unwrap_or(0).saturating_sub(cache.sum())))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::room_in;

    fn hierarchy(files: &[(&str, &str)]) -> tempfile::TempDir {
        let top = tempfile::tempdir().unwrap();
        for (name, content) in files {
            let path = top.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, content).unwrap();
        }
        top
    }

    #[test]
    fn a_limit_on_a_parent_counts_without_its_page_cache() {
        let top = hierarchy(&[
            ("user.slice/memory.max", "1000\n"),
            ("user.slice/memory.current", "700\n"),
            ("user.slice/memory.stat", "anon 200\nactive_file 100\ninactive_file 400\n"),
            ("user.slice/job.scope/memory.max", "max\n"),
            ("other.slice/memory.max", "5\n"),
        ]);
        let mounts = format!("46 36 0:42 / {} rw shared:9 - cgroup2 cgroup2 rw,nsdelegate", top.path().display());
        assert_eq!(room_in("0::/user.slice/job.scope\n", &mounts), Some(800));
        assert_eq!(room_in("0::/system.slice\n", &mounts), None);
    }

    #[test]
    fn version_1_under_a_mount_of_part_of_the_hierarchy() {
        let top = hierarchy(&[
            ("memory.limit_in_bytes", "9223372036854771712\n"),
            ("job_7/memory.limit_in_bytes", "4096\n"),
            ("job_7/memory.usage_in_bytes", "96\n"),
        ]);
        let mount = |options| format!("40 36 0:36 /slurm {} rw - cgroup cgroup rw,{options}", top.path().display());
        let memberships = "5:cpu,cpuacct:/\n4:memory:/slurm/job_7\n0::/\n";
        assert_eq!(room_in(memberships, &mount("memory")), Some(4000));
        assert_eq!(room_in(memberships, &mount("cpu,cpuacct")), None);
    }
}
