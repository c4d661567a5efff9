//! From a suite and options to the runs that are due.

use std::num::{NonZeroU32, NonZeroU64, NonZeroUsize};
use std::path::Path;
use std::time::Duration;

use crate::files::hash;
use crate::names::{check_known, check_names};
use crate::suite::{PlannerSpec, Quick, Seconds, SetSpec};
use crate::{
    Conditions, Contender, Error, Options, Peer, ProblemSet, Refusal, Shard, Suite, machine,
};

/// Problems in a turn. Only the first of a turn meets cold caches.
const DEFAULT_CHUNK: usize = 50;

/// The work on one set.
pub(crate) struct Round<'a> {
    pub set: ProblemSet,
    pub seeds: u64,
    pub time_limit: Option<Duration>,
    pub work_limit: Option<u64>,
    pub chunk: usize,
    pub sequential: bool,
    pub entrants: Vec<Entrant<'a>>,
}

impl Round<'_> {
    /// Which of `count` shards makes the runs on the problem of this index.
    ///
    /// A problem's seeds are dealt in turn, so a hard problem burdens all alike. Other sets play no
    /// part, since a machine may lack an optional one.
    pub(crate) fn shard_of(&self, problem: usize, seed: u64, count: u32) -> Shard {
        let first = hash(self.set.name.bytes()) % u64::from(count);
        let place = if self.sequential { 0 } else { problem as u64 * self.seeds + seed - 1 };
        Shard::dealt(first + place, count)
    }

    pub(crate) fn command_of(&self, peer: &Peer, seed: u64) -> Result<String, String> {
        peer.command_for(&self.set, self.time_limit, self.work_limit, seed)
    }
}

/// A planner or peer in a round.
pub(crate) struct Entrant<'a> {
    pub name: &'a str,
    pub kind: Kind<'a>,
    pub conditions: Conditions,
}

#[derive(Clone, Copy)]
pub(crate) enum Kind<'a> {
    Contender(&'a dyn Contender),
    Peer(&'a Peer),
}

/// Finds all files and judges all settings, so that no mistake waits behind an hour of runs.
pub(crate) fn plan<'a>(
    suite: &'a Suite,
    contenders: &'a [&'a dyn Contender],
    options: &'a Options,
    notice: &mut dyn FnMut(String),
) -> Result<Vec<Round<'a>>, Error> {
    check_options(suite, options).map_err(Error::Options)?;
    let quick = if options.quick { suite.spec.quick.clone() } else { Quick::default() };
    let planner = Planning { suite, contenders, options, quick, cpu: machine::cpu() };
    let mut rounds = Vec::new();
    for spec in &suite.spec.sets {
        if !is_chosen(&spec.name, &options.sets, &planner.quick.sets) {
            continue;
        }
        match planner.find(spec) {
            Ok(set) => rounds.push(planner.round(spec, set, notice)?),
            Err(error) if spec.optional && options.sets.is_empty() => {
                notice(format!("Skipped {error}"));
            }
            Err(error) => return Err(error),
        }
    }
    Ok(rounds)
}

fn check_options(suite: &Suite, options: &Options) -> Result<(), String> {
    let mut names = suite.spec.planner_names();
    names.extend(options.peers.iter().map(Peer::name));
    check_names("planner or peer", &names)?;
    check_known("--planner", &options.planners, &names)?;
    check_known("--set", &options.sets, &suite.spec.set_names())?;
    match options.data.iter().find(|folder| !folder.is_dir()) {
        Some(folder) => Err(format!("--data: {} is not a folder", folder.display())),
        None => Ok(()),
    }
}

/// The user's choice counts before the suite's, and no choice means all.
fn is_chosen(name: &String, by_user: &[String], by_suite: &[String]) -> bool {
    let chosen = if by_user.is_empty() { by_suite } else { by_user };
    chosen.is_empty() || chosen.contains(name)
}

/// The lower of two limits, where `None` is no limit.
fn lower<T: Ord>(a: Option<T>, b: Option<T>) -> Option<T> {
    a.into_iter().chain(b).min()
}

struct Planning<'a> {
    suite: &'a Suite,
    contenders: &'a [&'a dyn Contender],
    options: &'a Options,
    quick: Quick,
    cpu: String,
}

impl<'a> Planning<'a> {
    fn find(&self, spec: &SetSpec) -> Result<ProblemSet, Error> {
        let beside = self.suite.file.parent().filter(|folder| !folder.as_os_str().is_empty());
        let mut roots: Vec<_> = self.options.data.iter().map(|folder| folder.as_path()).collect();
        roots.push(beside.unwrap_or(Path::new(".")));
        ProblemSet::find(spec, &roots).map_err(|error| match (error, &self.suite.spec.data_hint) {
            (Error::Data { set, cause }, Some(hint)) => {
                Error::Data { set, cause: format!("{cause}. {}", hint.trim()) }
            }
            (error, _) => error,
        })
    }

    fn round(
        &self,
        spec: &SetSpec,
        set: ProblemSet,
        notice: &mut dyn FnMut(String),
    ) -> Result<Round<'a>, Error> {
        let input = set.fingerprint();
        let mut round = self.empty_round(spec, set);
        let shared = Conditions {
            contender: None,
            version: None,
            build: None,
            settings: spec.settings.clone(),
            time_limit: round.time_limit.map(|limit| limit.as_secs_f64()),
            work_limit: round.work_limit,
            input,
            cpu: self.cpu.clone(),
            keep_paths: self.options.keep_paths,
        };
        for planner in &self.suite.spec.planners {
            if is_chosen(&planner.name, &self.options.planners, &self.quick.planners)
                && is_chosen(&planner.name, &[], &spec.planners)
            {
                match self.entrant(planner, shared.clone()) {
                    Ok(entrant) => round.entrants.push(entrant),
                    Err(refusal) => notice(skipped(refusal, &planner.name, &spec.name)?),
                }
            }
        }
        for peer in &self.options.peers {
            match round.command_of(peer, 1) {
                Ok(_) => {
                    let settings = [("command".into(), peer.command().into())].into();
                    let conditions = Conditions { settings, ..shared.clone() };
                    let (name, kind) = (peer.name(), Kind::Peer(peer));
                    round.entrants.push(Entrant { name, kind, conditions });
                }
                Err(why) => notice(skipped(Refusal::Unavailable(why), peer.name(), &spec.name)?),
            }
        }
        Ok(round)
    }

    fn empty_round(&self, spec: &SetSpec, mut set: ProblemSet) -> Round<'a> {
        let (suite, quick, options) = (&self.suite.spec, &self.quick, self.options);
        let seeds = spec.seeds.or(suite.seeds).unwrap_or(NonZeroU32::MIN);
        let seeds = options.seeds.or(lower(Some(seeds), quick.seeds)).unwrap_or(seeds);
        let duration = |limit: Option<Seconds>| limit.map(|seconds| seconds.0);
        let time =
            lower(duration(spec.time_limit.or(suite.time_limit)), duration(quick.time_limit));
        let work = lower(spec.work_limit.or(suite.work_limit), quick.work_limit);
        if let Some(count) = options.max_problems.or(lower(spec.max_problems, quick.max_problems)) {
            set.thin(count.get());
        }
        Round {
            set,
            seeds: seeds.get().into(),
            time_limit: options.time_limit.or(time),
            work_limit: work.map(NonZeroU64::get),
            chunk: suite.chunk.map_or(DEFAULT_CHUNK, NonZeroUsize::get),
            sequential: spec.sequential,
            entrants: Vec::new(),
        }
    }

    fn entrant(
        &self,
        planner: &'a PlannerSpec,
        mut conditions: Conditions,
    ) -> Result<Entrant<'a>, Refusal> {
        let names: Vec<_> = self.contenders.iter().map(|contender| contender.name()).collect();
        check_known("contender", &planner.contender, &names).map_err(Refusal::Invalid)?;
        let wanted = |name| planner.contender.as_deref().is_none_or(|wanted| wanted == name);
        let found = self.contenders.iter().find(|contender| wanted(contender.name()));
        let contender = *found.ok_or(Refusal::Invalid("there is no contender".into()))?;

        conditions.settings.extend(planner.settings.clone());
        contender.check(&conditions.settings)?;
        conditions.contender = Some(contender.name().into());
        conditions.version = Some(contender.version().into());
        conditions.build.clone_from(&self.options.build);
        Ok(Entrant { name: &planner.name, kind: Kind::Contender(contender), conditions })
    }
}

/// The notice for a planner that can't run here, or the error for one that is set wrongly.
pub(crate) fn skipped(refusal: Refusal, planner: &str, set: &str) -> Result<String, Error> {
    match refusal {
        Refusal::Unavailable(why) => Ok(format!("Skipped {planner} on {set}: {why}")),
        Refusal::Invalid(cause) => {
            Err(Error::Planner { planner: planner.into(), set: set.into(), cause })
        }
    }
}
