//! The memory limit of a Linux control group, in either version of the interface.

use std::io::Read;
use std::path::Path;

pub fn memory_limit() -> Option<u64> {
    let mut buffer = [0; 4096];
    let membership = read(Path::new("/proc/self/cgroup"), &mut buffer).unwrap_or("0::/");
    least_limit(Path::new("/sys/fs/cgroup"), membership)
}

/// Reads a small file with a single `read`. This runs at every start-up, so each system call
/// counts.
fn read<'a>(path: &Path, buffer: &'a mut [u8]) -> Option<&'a str> {
    let length = std::fs::File::open(path).ok()?.read(buffer).ok()?;
    str::from_utf8(&buffer[..length]).ok()
}

/// A group is bound by the limits of all the groups above it. Inside a container the group's own
/// folder may be missing, because what is mounted at the root is already that group.
fn least_limit(mount: &Path, membership: &str) -> Option<u64> {
    // Each line is `number:controllers:path`. Version 2 lists no controllers.
    let groups = || membership.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'));
    let (root, file, group) =
        match groups().find(|group| group.0.split(',').any(|name| name == "memory")) {
            Some((_, group)) => (mount.join("memory"), "memory.limit_in_bytes", group),
            None => (mount.into(), "memory.max", groups().find(|group| group.0.is_empty())?.1),
        };
    let limits = Path::new(group.trim_start_matches('/'))
        .ancestors()
        .filter_map(|group| read(&root.join(group).join(file), &mut [0; 32])?.trim().parse().ok());
    limits.min()
}

#[cfg(test)]
mod tests {
    fn limit(files: &[(&str, &str)], membership: &str) -> Option<u64> {
        let mount = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = mount.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        super::least_limit(mount.path(), membership)
    }

    #[test]
    fn a_nested_group_has_the_least_limit_above_it() {
        let files = [
            ("jobs/memory.max", "500\n"),
            ("jobs/one/memory.max", "max\n"),
            ("jobs/one/step/memory.max", "900\n"),
            ("other/memory.max", "100\n"),
        ];
        assert_eq!(limit(&files, "0::/jobs/one/step\n"), Some(500));
        assert_eq!(limit(&files, "0::/\n"), None);
    }

    #[test]
    fn version_1_is_read_from_the_memory_controller() {
        let files = [
            ("memory/memory.limit_in_bytes", "9223372036854771712\n"),
            ("memory/a/memory.limit_in_bytes", "700\n"),
        ];
        assert_eq!(limit(&files, "5:cpu,cpuacct:/b\n4:memory:/a\n0::/c\n"), Some(700));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_root() {
        assert_eq!(limit(&[("memory.max", "300\n")], "0::/docker/abc\n"), Some(300));
        let files = [("memory/memory.limit_in_bytes", "200\n")];
        assert_eq!(limit(&files, "4:memory:/docker/abc\n"), Some(200));
    }
}
