//! Slurm's commands.

use std::path::Path;
use std::process::{Command, Stdio};

use crate::Error;

/// The options of `sbatch` that would hide a job from the next look at the queue.
const RESERVED: [(&str, &str); 3] = [("--array", "-a"), ("--job-name", "-J"), ("--clusters", "-M")];

/// The jobs of one name.
pub(super) struct Slurm {
    name: String,
    own_options: Vec<String>,
}

/// A job, or a task of an array, that is pending or running.
pub(super) struct Queued {
    /// The job's or array's number.
    pub job: u64,
    pub task: Option<u32>,
}

impl Slurm {
    /// Each of `options` holds words for `sbatch`, quoted as for a shell.
    pub(super) fn new(name: String, options: &[String]) -> Result<Self, Error> {
        let fault = |cause| Error::Options(format!("--sbatch: {cause}"));
        let mut own_options = Vec::new();
        for text in options {
            let words = shlex::split(text);
            own_options.extend(words.ok_or_else(|| fault(format!("`{text}` has an open quote")))?);
        }
        for word in &own_options {
            let key = word.split('=').next().unwrap_or_default();
            if RESERVED.iter().any(|&(long, short)| key == long || key.starts_with(short)) {
                return Err(fault(format!("`{word}` would hide the jobs from the next --slurm")));
            }
        }
        Ok(Self { name, own_options })
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn queue(&self) -> Result<Vec<Queued>, Error> {
        let mut squeue = Command::new("squeue");
        squeue.args(["--noheader", "--all", "--federation", "--array", "--format=%F %K"]);
        squeue.arg(format!("--name={}", self.name));
        // A user's standing filters would hide jobs.
        for (key, _) in std::env::vars_os() {
            if key.as_encoded_bytes().starts_with(b"SQUEUE_") {
                squeue.env_remove(key);
            }
        }
        // Jobs go to the clusters that this names, and are queued only there.
        if let Some(clusters) = std::env::var_os("SBATCH_CLUSTERS") {
            squeue.arg("--clusters").arg(clusters);
        }
        let parse = |line: &str| {
            let (job, task) = line.trim().split_once(' ')?;
            let task = if task == "N/A" { None } else { Some(task.parse().ok()?) };
            Some(Queued { job: job_number(job)?, task })
        };
        let text = output(&mut squeue)?;
        let lines =
            text.lines().filter(|line| !line.trim().is_empty() && !line.starts_with("CLUSTER:"));
        lines.map(|line| parse(line).ok_or_else(|| unexpected("squeue", line))).collect()
    }

    /// Submits a script, and returns the job's number. `log` is a name in the script's folder, and
    /// may hold Slurm's patterns.
    pub(super) fn submit(&self, script: &Path, log: &str, option: &str) -> Result<u64, Error> {
        let folder = script.with_file_name("").to_string_lossy().replace('%', "%%");
        let mut sbatch = Command::new("sbatch");
        // Of two values for an option, the later counts.
        sbatch.arg(format!("--output={folder}{log}")).args(&self.own_options);
        sbatch.args(["--parsable", &format!("--job-name={}", self.name), option]).arg(script);
        let text = output(&mut sbatch)?;
        // Sites print banners before it.
        text.lines().rev().find_map(job_number).ok_or_else(|| unexpected("sbatch", &text))
    }
}

/// A site with several clusters adds `;CLUSTER` to it.
fn job_number(id: &str) -> Option<u64> {
    id.split(';').next()?.trim().parse().ok()
}

fn output(command: &mut Command) -> Result<String, Error> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.stdin(Stdio::null()).output();
    let output =
        output.map_err(|error| Error::Slurm(format!("cannot start {program}: {error}")))?;
    let said = String::from_utf8_lossy(&output.stderr);
    if !output.status.success() {
        return Err(Error::Slurm(format!("{program} failed ({}): {}", output.status, said.trim())));
    }
    eprint!("{said}");
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

fn unexpected(program: &str, text: &str) -> Error {
    Error::Slurm(format!("{program} printed {:?}, which names no job", text.trim()))
}
