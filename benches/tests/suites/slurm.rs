//! `--slurm` and the jobs that it submits, with scripts in place of `sbatch` and `squeue`.

#![cfg(unix)]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::PathBuf;
use std::process::Command;

use pathlore_bench::load_records;
use tempfile::TempDir;

const SUITE: &str = "version = 1\nseeds = 9\nwork_limit = 1\n\
    set = [{ name = 's', scenes = ['shelf'] }]\n\
    planner = [{ name = 'a', settings = { planner = 'rrt-connect' } }]";
/// Logs its arguments, and numbers the jobs from 1.
const SBATCH: &str = "#!/bin/sh\n[ -e refuse ] && { echo no such partition >&2; exit 1; }\n\
    echo \"$*\" >>submitted\necho \"$(grep -c '' submitted);cluster\"";
const SQUEUE: &str = "#!/bin/sh\ncat queue";
/// A name that the jobs' scripts must quote.
const OUT: &str = "it's 100%";

struct Cluster(TempDir);

impl Cluster {
    fn new() -> Self {
        let cluster = Self(TempDir::new().unwrap());
        let files = [
            ("sbatch", SBATCH),
            ("squeue", SQUEUE),
            ("s.toml", SUITE),
            ("queue", ""),
            ("submitted", ""),
        ];
        for (name, text) in files {
            fs::write(cluster.path(name), text).unwrap();
            fs::set_permissions(cluster.path(name), fs::Permissions::from_mode(0o755)).unwrap();
        }
        cluster
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs the command with this queue, and returns its exit code, words and new submissions.
    fn bench(&self, queue: &str, words: &[&str]) -> (i32, String, Vec<String>) {
        let submitted = || fs::read_to_string(self.path("submitted")).unwrap();
        let before = submitted().len();
        fs::write(self.path("queue"), queue).unwrap();
        let path = format!("{}:{}", self.0.path().display(), std::env::var("PATH").unwrap());
        let mut command = Command::new(env!("CARGO_BIN_EXE_pathlore-benches"));
        command.current_dir(self.0.path()).env("PATH", path);
        command.args(["s.toml", "--slurm", "--tasks=4", "--seeds=6", "--out", OUT]).args(words);
        let output = command.output().unwrap();
        let jobs = submitted()[before..].lines().map(String::from).collect();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap(), jobs)
    }

    /// Runs a submitted script from another folder, and returns its exit code and words.
    fn job(&self, script: &str, task: &str) -> (i32, String) {
        let mut command = Command::new("sh");
        command.arg(self.path(OUT).join("slurm").join(script)).env("SLURM_ARRAY_TASK_ID", task);
        let output = command.output().unwrap();
        (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
    }
}

#[track_caller]
fn assert_submits((code, said, jobs): (i32, String, Vec<String>), parts: &[&str]) {
    assert_eq!((code, jobs.len()), (0, parts.len()), "{said}{jobs:?}");
    assert!(jobs.iter().zip(parts).all(|(job, part)| job.contains(part)), "{jobs:?}");
}

/// One test, since a script can't be run while another thread's child holds it open for writing.
#[test]
fn a_sweep_submits_only_what_is_neither_done_nor_queued() {
    let cluster = Cluster::new();
    let refuses = |queue, words: &[&str], cause| {
        let (code, said, jobs) = cluster.bench(queue, words);
        assert!(code == 2 && said.contains(cause) && jobs.is_empty(), "{said}");
    };
    refuses("", &["--sbatch", "--job-name=mine"], "would hide the jobs");
    refuses("what?", &[], "names no job");
    fs::write(cluster.path("refuse"), "").unwrap();
    refuses("", &[], "no such partition");
    fs::remove_file(cluster.path("refuse")).unwrap();

    let first = cluster.bench("", &["--sbatch", "--time=5 --exclusive"]);
    assert!(
        first
            .2
            .iter()
            .all(|job| job.contains("100%%/slurm/") && job.contains(" --time=5 --exclusive "))
    );
    assert_submits(first, &["--array=1-4 ", "--dependency=afterany:1,"]);
    let queue = "CLUSTER: north\n1;north 1\n1 2\n1 3\n1 4\n2 N/A\n";
    assert_submits(cluster.bench(queue, &[]), &[]);
    refuses(queue, &["--keep-paths"], "still queued");
    refuses(queue, &["--fresh"], "still queued");

    // Task 2 ends well, 1 and 4 are lost, and 3 waits.
    assert_eq!(cluster.job("shard.sh", "2").0, 0);
    let again = cluster.bench("1 3\n2 N/A\n", &[]);
    assert_submits(again, &["--array=1,4 ", "--dependency=afterany:1:3,"]);
    // The merge was cancelled.
    assert_submits(cluster.bench("1 3\n3 1\n3 4\n", &[]), &["--dependency=afterany:1:3,"]);
    let (code, said) = cluster.job("report.sh", "");
    assert!(code == 1 && said.contains("missing, from shards 1/4, 3/4, 4/4"), "{said}");

    for task in ["1", "3", "4"] {
        assert_eq!(cluster.job("shard.sh", task).0, 0);
    }
    assert_submits(cluster.bench("", &[]), &[]);
    let records = load_records(cluster.path(OUT).join("results.jsonl")).unwrap();
    assert_eq!(records.iter().map(|run| run.seed).collect::<Vec<_>>(), [1, 2, 3, 4, 5, 6]);
    assert!(cluster.path(OUT).join("report.html").exists());
    assert_submits(cluster.bench("", &["--fresh"]), &["--array=1-4 ", "afterany"]);
}
