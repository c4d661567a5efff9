use std::cell::RefCell;
use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use pathlore_bench::{
    Contender, Error, Missing, Outcome, ProblemSet, Record, Refusal, Report, ResultLine, Runner,
    Settings, Shard, Status, Suite, load_records,
};

use crate::fixture::{Fixture, SUITE, assert_says, runs};

impl Fixture {
    fn shard_file(&self, number: u32, count: u32) -> PathBuf {
        self.path(&format!("out/results.shards/{number}-of-{count}.jsonl"))
    }

    fn shard(&self, suite: &str, number: u32, count: u32) -> Result<Vec<Record>, Error> {
        self.shard_with(&self.contender, suite, number, count)
    }

    fn shard_with(
        &self,
        contender: &dyn Contender,
        suite: &str,
        number: u32,
        count: u32,
    ) -> Result<Vec<Record>, Error> {
        let (suite, mut options) =
            (Suite::parse(suite, self.path("s.toml"))?, self.options.clone());
        options.shard = Some(Shard::new(number, count)?);
        pathlore_bench::run(&suite, &[contender], &options, self.results(), &mut |_| {})?;
        load_records(self.shard_file(number, count))
    }

    fn merge(&mut self, suite: &str) -> Result<Missing, Error> {
        let (suite, results) = (Suite::parse(suite, self.path("s.toml"))?, self.results());
        pathlore_bench::merge(&suite, &[&self.contender], &self.options, &results, &mut |event| {
            self.messages.push(format!("{event:?}"));
        })
    }

    fn merged(&self) -> Vec<Record> {
        load_records(self.results()).unwrap()
    }

    /// Brings in a shard from another machine, with this edit.
    fn import(&self, number: u32, count: u32, edit: impl Fn(&mut Record)) {
        let mut records = Self::new().shard(SUITE, number, count).unwrap();
        records.iter_mut().for_each(edit);
        let lines = records.iter().map(|record| serde_json::to_string(record).unwrap() + "\n");
        fs::create_dir_all(self.path("out/results.shards")).unwrap();
        fs::write(self.shard_file(number, count), lines.collect::<String>()).unwrap();
    }
}

fn undated(mut records: Vec<Record>) -> Vec<Record> {
    records.iter_mut().for_each(|record| record.date.clear());
    records
}

#[test]
fn any_number_of_shards_merges_to_the_runs_of_one_process() {
    let suite = format!("{SUITE}[[set]]\nname = 'own'\nscenes = ['a', 'b', 'c']\nseeds = 5");
    let whole = undated(Fixture::new().run(&suite).unwrap());
    for count in [1, 2, 3, 4, 7, 30] {
        let (mut fixture, mut owners, mut sizes) = (Fixture::new(), HashMap::new(), Vec::new());
        for number in (1..=count).rev() {
            let records = fixture.shard(&suite, number, count).unwrap();
            sizes.push(records.len());
            for run in records {
                let owner = owners.entry((run.set, run.line.problem, run.seed)).or_insert(number);
                assert_eq!(*owner, number, "the planners of one problem and seed were parted");
            }
        }
        // At most one problem and seed more in each of two sets, for two planners.
        assert!(sizes.iter().max().unwrap() - sizes.iter().min().unwrap() <= 4, "{sizes:?}");
        assert_eq!(fixture.merge(&suite).unwrap().count(), 0);
        assert_eq!(undated(fixture.merged()), whole);
        assert_eq!(fixture.contender.calls.get(), whole.len());
    }
}

#[test]
fn a_killed_shard_is_named_by_the_merge_and_resumes() {
    let mut fixture = Fixture::new();
    let lost = [1, 2].map(|number| fixture.shard(SUITE, number, 2).unwrap())[1][7].clone();
    let bytes = fs::read(fixture.shard_file(2, 2)).unwrap();
    fs::write(fixture.shard_file(2, 2), &bytes[..bytes.len() - 20]).unwrap();
    let Record { planner, line, seed, .. } = lost;
    assert_eq!(
        fixture.merge(SUITE).unwrap().to_string(),
        format!(
            "1 of the runs are missing, from shards 2/2\n  \
             {planner} on arm: 1, the first is {} with seed {seed}",
            line.problem
        )
    );

    assert_eq!(fixture.shard(SUITE, 2, 2).unwrap().len(), 8);
    assert_eq!((fixture.merge(SUITE).unwrap().count(), fixture.contender.calls.get()), (0, 17));
    let once = fs::read(fixture.results()).unwrap();
    fixture.merge(SUITE).unwrap();
    assert_eq!(fs::read(fixture.results()).unwrap(), once);
    assert!(fixture.messages.is_empty());
}

#[test]
fn another_count_or_one_process_makes_only_what_is_missing() {
    let mut fixture = Fixture::new();
    fixture.shard(SUITE, 1, 3).unwrap();
    fixture.shard(SUITE, 2, 2).unwrap();
    assert_eq!(fixture.run(SUITE).unwrap().len(), 16);
    assert!(fixture.shard(SUITE, 1, 1).unwrap().is_empty());
    assert_eq!(fixture.contender.calls.get(), 16);
}

#[test]
fn a_run_that_two_machines_made_counts_once() {
    let mut fixture = Fixture::new();
    fixture.shard(SUITE, 1, 1).unwrap();
    fixture.merge(SUITE).unwrap();
    let before = fixture.merged();
    fixture.import(1, 2, |run| run.line.micros.plan += 1.0);
    fixture.merge(SUITE).unwrap();
    assert_eq!(fixture.merged(), before);
    assert_says(&fixture.messages[0], "8 runs were made twice");
}

#[test]
fn a_merge_refuses_what_cannot_be_mixed_and_changes_nothing() {
    type Edit = fn(&mut Record);
    let edits: [(Edit, &str); 5] = [
        (|run| run.conditions.cpu = "Other".into(), "only --mix-processors allows"),
        (|run| run.conditions.build = Some("other".into()), "rebuilt"),
        (|run| run.conditions.time_limit = Some(9.0), "time limit was 9.0"),
        (|run| run.conditions.input = "other".into(), "files have changed"),
        (|run| run.conditions.settings.clear(), "settings was {}"),
    ];
    for (edit, complaint) in edits {
        let mut fixture = Fixture::new();
        fixture.shard(SUITE, 1, 2).unwrap();
        fixture.merge(SUITE).unwrap();
        let before = fixture.merged();
        fixture.import(2, 2, edit);
        for error in [fixture.merge(SUITE).unwrap_err(), fixture.shard(SUITE, 1, 2).unwrap_err()] {
            assert_says(&error.to_string(), complaint);
            assert_says(&error.to_string(), "2-of-2.jsonl");
        }
        assert_eq!(fixture.merged(), before);
    }
    assert_says(&Fixture::new().merge(SUITE).unwrap_err().to_string(), "no runs to merge");
}

#[test]
fn the_merging_machine_plays_no_part() {
    let mut fixture = Fixture::new();
    fixture.import(1, 1, |run| run.conditions.cpu = "Other".into());
    fixture.options.build = Some("other".into());
    assert_eq!(fixture.merge(SUITE).unwrap().count(), 0);
}

#[test]
fn processors_mix_on_request_and_the_report_says_so() {
    let mut fixture = Fixture::new();
    fixture.options.mix_processors = true;
    fixture.import(1, 2, |run| run.conditions.cpu = "Other".into());
    fixture.shard(SUITE, 2, 2).unwrap();
    fixture.merge(SUITE).unwrap();
    let report = Report::new("t", &fixture.merged(), None).unwrap().markdown();
    assert_says(&report, "Times mix the processors. All planners ran on the same one for 8 of 8");
}

#[test]
fn starting_afresh_sets_the_shards_aside_too() {
    let mut fixture = Fixture::new();
    fixture.shard(SUITE, 1, 2).unwrap();
    fixture.options.fresh = true;
    assert_says(&fixture.shard(SUITE, 1, 2).unwrap_err().to_string(), "can't start afresh");
    fixture.run(SUITE).unwrap();
    assert_eq!(fixture.contender.calls.get(), 24);
    assert!(fixture.path("out/results.1.shards/1-of-2.jsonl").exists());
}

#[test]
fn a_running_shard_turns_away_its_twin_and_the_whole_suite_but_no_other_shard() {
    let fixture = Fixture::new();
    let (suite, results) =
        (Suite::parse(SUITE, fixture.path("s.toml")).unwrap(), fixture.results());
    let mut options = fixture.options.clone();
    options.shard = "1/2".parse().ok();
    let mut meanwhile = |_: pathlore_bench::Event<'_>| {
        assert!(matches!(fixture.shard(SUITE, 1, 2), Err(Error::Busy(_))));
        let whole = pathlore_bench::run(
            &suite,
            &[&fixture.contender],
            &fixture.options,
            &results,
            &mut |_| {},
        );
        assert!(matches!(whole, Err(Error::Busy(_))));
        fixture.shard(SUITE, 2, 2).unwrap();
    };
    pathlore_bench::run(&suite, &[&fixture.contender], &options, &results, &mut meanwhile).unwrap();
    assert_eq!(fixture.contender.calls.get(), 16);
}

/// Reports how many runs its runner has made before.
#[derive(Default)]
struct Remembering(RefCell<Vec<u64>>);

impl Contender for Remembering {
    fn name(&self) -> &str {
        "remembering"
    }

    fn version(&self) -> &str {
        "1"
    }

    fn load(&self, _: &ProblemSet, _: &Settings) -> Result<Runner<'_>, Refusal> {
        let mut earlier = 0..;
        Ok(Box::new(move |trial| {
            self.0.borrow_mut().push(trial.seed);
            let mut line = ResultLine::new(&trial.problem.name, Status::Solved);
            line.nodes = earlier.next();
            Ok(Outcome::from(line))
        }))
    }
}

#[test]
fn a_sequential_set_stays_in_one_shard_and_resumes_with_its_state() {
    let (fixture, contender) = (Fixture::new(), Remembering::default());
    let mut records = Vec::new();
    for seeds in [2, 4, 4] {
        let suite = format!(
            "version = 1\nseeds = {seeds}\nwork_limit = 1\nplanner = [{{ name = 'p' }}]\n\
             set = [{{ name = 's', scenes = ['a'], sequential = true }}]"
        );
        let shards = (1..=3).map(|number| fixture.shard_with(&contender, &suite, number, 3));
        records = shards.map(Result::unwrap).max_by_key(Vec::len).unwrap();
    }
    assert_eq!(runs(&records), ["p 1 a", "p 2 a", "p 3 a", "p 4 a"]);
    assert!(records.iter().all(|run| run.line.nodes == Some(run.seed - 1)));
    assert_eq!(*contender.0.borrow(), [1, 2, 1, 2, 3, 4]);
}

#[test]
fn a_shard_is_written_as_i_of_n_from_one() {
    assert_eq!("3/8".parse::<Shard>().unwrap().to_string(), "3/8");
    for (text, complaint) in [
        ("0/8", "from 1 to N"),
        ("9/8", "from 1 to N"),
        ("1/0", "from 1 to N"),
        ("3", "not I/N"),
        ("-1/8", "not I/N"),
    ] {
        assert_says(&text.parse::<Shard>().unwrap_err().to_string(), complaint);
    }
}
