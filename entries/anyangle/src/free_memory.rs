//! How much memory this process can have, as Linux, its control groups and Slurm tell.

use std::path::Path;

const MEBIBYTE: f64 = 1024.0 * 1024.0;
/// Version 1 of control groups gives "no limit" as a number above this.
const UNLIMITED: f64 = 1e18;

/// The bytes that this process can have, where the system tells.
pub(crate) fn free_bytes() -> Option<f64> {
    free_under(Path::new("/"), |name| std::env::var(name).ok())
}

fn free_under(root: &Path, variable: impl Fn(&str) -> Option<String>) -> Option<f64> {
    let memory = std::fs::read_to_string(root.join("proc/meminfo")).unwrap_or_default();
    let available = memory.split_once("MemAvailable:").and_then(|(_, rest)| number(rest));
    let limit = control_group_limit(root).or_else(|| {
        let given = |name| number(&variable(name)?);
        let for_processors = || Some(given("SLURM_MEM_PER_CPU")? * given("SLURM_CPUS_ON_NODE")?);
        let mebibytes = given("SLURM_MEM_PER_NODE").or_else(for_processors)?;
        (mebibytes > 0.0).then_some(mebibytes * MEBIBYTE)
    });
    available.map(|kibibytes| kibibytes * 1024.0).into_iter().chain(limit).reduce(f64::min)
}

/// The least limit of this process's groups and their ancestors.
fn control_group_limit(root: &Path) -> Option<f64> {
    let groups = std::fs::read_to_string(root.join("proc/self/cgroup")).unwrap_or("0::/".into());
    let mut limits = Vec::new();
    for (controllers, group) in
        groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':'))
    {
        let (mount, file) = match controllers {
            "" => ("sys/fs/cgroup", "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                ("sys/fs/cgroup/memory", "memory.limit_in_bytes")
            }
            _ => continue,
        };
        // A container's mount may show only the tail of the path, or none of it.
        let (mount, names) =
            (root.join(mount), Vec::from_iter(group.split('/').filter(|name| !name.is_empty())));
        let mut tails = (0..=names.len()).map(|skipped| mount.join(names[skipped..].join("/")));
        let Some(own) = tails.find(|folder| folder.is_dir()) else { continue };
        let folders = own.ancestors().take_while(|folder| folder.starts_with(&mount));
        limits.extend(
            folders.filter_map(|folder| number(&std::fs::read_to_string(folder.join(file)).ok()?)),
        );
    }
    limits.into_iter().filter(|&limit| limit < UNLIMITED).reduce(f64::min)
}

fn number(text: &str) -> Option<f64> {
    text.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// With 1,024,000,000 bytes available. Files are `path=text`, under `sys/fs/cgroup`.
    fn free(groups: &str, files: &[&str], variables: &[(&str, &str)]) -> f64 {
        let root = tempfile::tempdir().unwrap();
        let write = |path: &str, text: &str| {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        };
        write("proc/meminfo", "MemTotal: 9 kB\nMemAvailable:  1000000 kB\n");
        write("proc/self/cgroup", groups);
        for (path, text) in files.iter().map(|file| file.split_once('=').unwrap()) {
            write(&format!("sys/fs/cgroup/{path}"), text);
        }
        let variable = |name: &str| Some(variables.iter().find(|known| known.0 == name)?.1.into());
        free_under(root.path(), variable).unwrap()
    }

    #[test]
    fn the_least_limit_of_a_group_and_its_ancestors_holds() {
        let job =
            ["slurm/job/memory.max=500", "slurm/job/step/memory.max=max", "other/memory.max=1"];
        assert_eq!(free("0::/slurm/job/step\n", &job, &[("SLURM_MEM_PER_NODE", "1")]), 500.0);
        assert_eq!(free("0::/host/slurm/job/step\n", &job, &[]), 500.0);
        assert_eq!(free("0::/host/container\n", &["memory.max=700"], &[]), 700.0);
        let first = ["memory/a/memory.limit_in_bytes=300", "memory/a/b/memory.limit_in_bytes=400"];
        assert_eq!(free("5:cpu:/x\n4:memory:/a/b\n", &first, &[]), 300.0);
    }

    #[test]
    fn slurm_is_asked_where_no_group_has_a_limit() {
        let unlimited = ["memory/memory.limit_in_bytes=9223372036854771712"];
        let under = |variables| free("4:memory:/\n", &unlimited, variables);
        assert_eq!(under(&[("SLURM_MEM_PER_NODE", "3")]), 3.0 * MEBIBYTE);
        assert_eq!(
            under(&[("SLURM_MEM_PER_CPU", "2"), ("SLURM_CPUS_ON_NODE", "4")]),
            8.0 * MEBIBYTE
        );
        assert_eq!(under(&[("SLURM_MEM_PER_NODE", "0")]), 1.024e9);
    }
}
