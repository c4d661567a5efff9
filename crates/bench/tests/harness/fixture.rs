use std::cell::Cell;
use std::fs;
use std::path::PathBuf;

use pathlore_bench::{
    Contender, Error, Event, Options, Outcome, ProblemSet, Record, Refusal, ResultLine, Runner,
    Settings, Status, Suite, load_records,
};
use tempfile::TempDir;

/// Two planners on four problems with two seeds: 16 runs.
pub(crate) const SUITE: &str = r#"
version = 1
seeds = 2
time_limit = 0.1
chunk = 2

[quick]
seeds = 1
max_problems = 2

[[set]]
name = "arm"
robot = "an arm.urdf"
problems = "problems"

[[planner]]
name = "fast"

[[planner]]
name = "slow"
settings = { micros = 30 }
"#;

/// Solves everything in the time that its settings give.
#[derive(Default)]
pub(crate) struct Scripted {
    pub calls: Cell<usize>,
}

impl Contender for Scripted {
    fn name(&self) -> &str {
        "scripted"
    }

    fn version(&self) -> &str {
        "2.0"
    }

    fn check(&self, settings: &Settings) -> Result<(), Refusal> {
        match settings.keys().find(|&key| key != "micros") {
            Some(key) if key == "gpu" => Err(Refusal::Unavailable("there is no GPU".into())),
            Some(key) => Err(Refusal::Invalid(format!("unknown setting {key}"))),
            None => Ok(()),
        }
    }

    fn load(&self, _: &ProblemSet, settings: &Settings) -> Result<Runner<'_>, Refusal> {
        let micros = settings.get("micros").map_or(10.0, |text| text.parse().unwrap());
        Ok(Box::new(move |trial| {
            self.calls.set(self.calls.get() + 1);
            let mut line = ResultLine::new(&trial.problem.name, Status::Solved);
            line.micros.plan = micros;
            line.path = vec![vec![0.0], vec![trial.seed as f64]];
            Ok(Outcome::from(line).with_metric("edges", 7.0).with_metric("diameter", f64::NAN))
        }))
    }
}

/// A folder with the files of [`SUITE`].
pub(crate) struct Fixture {
    pub folder: TempDir,
    pub options: Options,
    pub contender: Scripted,
    pub messages: Vec<String>,
}

impl Fixture {
    pub(crate) fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let problems = folder.path().join("problems/cage");
        fs::create_dir_all(&problems).unwrap();
        fs::write(folder.path().join("an arm.urdf"), "arm").unwrap();
        for number in 1..=4 {
            fs::write(problems.join(format!("scene000{number}.yaml")), "scene").unwrap();
            fs::write(problems.join(format!("request000{number}.yaml")), "request").unwrap();
        }
        let (options, contender) = Default::default();
        Self { folder, options, contender, messages: Vec::new() }
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn results(&self) -> PathBuf {
        self.path("out/results.jsonl")
    }

    pub(crate) fn run(&mut self, suite: &str) -> Result<Vec<Record>, Error> {
        let (suite, results) = (Suite::parse(suite, self.path("suite.toml"))?, self.results());
        pathlore_bench::run(&suite, &[&self.contender], &self.options, &results, &mut |event| {
            if let Event::Notice(text) | Event::GaveUp(text) = event {
                self.messages.push(text.into());
            }
        })?;
        load_records(results)
    }

    pub(crate) fn error(&mut self, suite: &str) -> String {
        self.run(suite).unwrap_err().to_string()
    }
}

/// Each run as `planner seed problem`, without the problem's folder and leading zeros.
pub(crate) fn runs(records: &[Record]) -> Vec<String> {
    let run = |r: &Record| format!("{} {} {}", r.planner, r.seed, r.line.problem);
    records.iter().map(|record| run(record).replace("cage/000", "")).collect()
}

#[track_caller]
pub(crate) fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}
