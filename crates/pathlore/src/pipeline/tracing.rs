//! One straight move of the tool among the job's obstacles.

use pathlore_constraint::{Halt, Line};
use pathlore_cspace::{Context, Motion, Path, Random, Space};
use pathlore_localplan::{MotionProof, Verdict};
use pathlore_planners::{EndFault, Failure};

use super::check::check;
use super::contacts::{fixed_contacts, may_rest};
use super::found::Found;
use super::job::Job;
use super::prepare::{Cache, Prepared};
use crate::error::Error;

/// Within this many metres of a line's end, beyond the contact depth, a body may come to rest.
const LANDING: f64 = 0.02;

/// A proven path along a line.
#[derive(Clone)]
pub(super) struct Traced {
    pub(super) path: Path,
    pub(super) line: Line,
    /// The pairs that touch and were let pass.
    pub(super) contacts: Vec<[String; 2]>,
}

impl Traced {
    pub(super) fn end(&self) -> Vec<f64> {
        self.path[self.path.len() - 1].to_vec()
    }

    pub(super) fn reversed(self, space: &Space) -> Self {
        Self { path: Path::through(space, self.path.waypoints().rev()), ..self }
    }
}

pub(super) struct Tracer<'a> {
    pub(super) job: Job<'a>,
    random: Random,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(job: Job<'a>) -> Self {
        Self { job, random: Random::from_seed(job.options.seed) }
    }

    /// Why no path may begin at `start`, if none may.
    pub(super) fn refusal_of_start(
        &self,
        cache: &mut Cache,
        start: &[f64],
    ) -> Result<Option<Box<Found>>, Error> {
        Ok(check(self.job, cache, &[start.to_vec()])?.0.map(|fault| {
            let failure = Failure::InvalidStart(EndFault::NotFree(Some(fault.reason)));
            Box::new(Found::failed(self.job.interruption().unwrap_or(failure)))
        }))
    }

    /// Follows `line` from `start`. Bodies may rest on each other at either end.
    pub(super) fn trace(
        &mut self,
        cache: &mut Cache,
        line: Line,
        start: &[f64],
        tries: usize,
    ) -> Result<Result<Traced, Halt>, Error> {
        let job = self.job;
        let Prepared { checker, layout, .. } = cache.prepare(job.problem, job.options)?;
        let (mut contacts, alarm) =
            (fixed_contacts(&mut **checker).0, job.options.planning.limits.alarm(job.began));
        let limits =
            layout.allowed([start].into_iter()).and_then(|space| layout.full.narrowed(&space));
        let group = limits.unwrap_or_else(|| layout.usual.clone());
        let landing = (LANDING + job.options.contact_depth.unwrap_or(0.0)) / line.length();
        let mut has_passed_contact = false;
        let followed = layout.keeping(&mut **checker, |validity| {
            let (mut proof, mut unused) = (MotionProof::default(), Random::from_seed(0));
            let mut context = Context::new(group.space(), validity, &mut unused);
            context.alarm = alarm.clone();
            let mut objection = |motion: &Motion<'_>, share: f64| {
                let cause = objection_to(&mut context, &mut proof, motion)?;
                // Contact at either end is judged afterwards, with the whole line in hand.
                let may_pass =
                    may_rest(job) && (share > 1.0 - landing || !context.is_valid(motion.from));
                has_passed_contact |= may_pass;
                (!may_pass).then_some(cause)
            };
            line.follow((&group, start), &mut objection, (tries, &mut self.random, &alarm))
        });
        let path = match followed {
            Ok(path) => path,
            Err(halt) => return Ok(Err(halt)),
        };
        if has_passed_contact {
            let (fault, notes) =
                check(job, cache, &Vec::from_iter(path.waypoints().map(<[f64]>::to_vec)))?;
            if let Some(fault) = fault {
                let share = line.share_at(&fault.configuration).min(0.999);
                return Ok(Err(Halt::new(share, fault.configuration, fault.reason)));
            }
            contacts = notes.contacts;
        }
        Ok(Ok(Traced { path, line, contacts }))
    }
}

fn objection_to(
    context: &mut Context<'_>,
    proof: &mut MotionProof,
    motion: &Motion<'_>,
) -> Option<String> {
    let fraction = match proof.prove(context, motion.from, motion.to) {
        Verdict::Free => return None,
        Verdict::Blocked(fraction) => fraction,
        _ => 1.0,
    };
    let mut q = motion.from.to_vec();
    motion.at(fraction, &mut q);
    let cause = context.validity.explain(&q).or_else(|| context.validity.explain(motion.to));
    Some(cause.unwrap_or_else(|| "it passes too close to something for a proof".into()))
}
