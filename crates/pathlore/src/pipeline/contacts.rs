//! Contact that is normal: pairs that can't move, and things that rest at the start or the goal.

use std::sync::{Mutex, MutexGuard, PoisonError};

use pathlore_collision::{Body, Checker, Obstacle};
use pathlore_contact::{Cell, ContactError, Lift};
use pathlore_cspace::{Metric, Path};
use pathlore_formats::Problem;

use super::job::Job;
use super::layout::Layout;
use super::prepare::new_checker;

/// How deep a held object may rest in something, in metres, unless the options say otherwise.
const RESTING_DEPTH: f64 = 1e-3;
/// A deeper contact is a mistake in the query, which `--contact-depth` would only hide.
const DEEPEST_SUGGESTED: f64 = 0.02;
/// Configurations nearer each other than this are the same but for whole turns.
const SAME: f64 = 1e-7;

/// How deep `bodies` may be in each other at an end of the job's path, if they may touch there at all.
fn depth_allowed(job: Job<'_>, [a, b]: &[Body; 2]) -> Option<f64> {
    let is_held =
        |body: &Body| matches!(body, Body::Link(name) if job.problem.held().contains(name));
    let rests = is_held(a) || is_held(b) || job.problem.resting.allows(a.name(), b.name());
    job.options.contact_depth.or(rests.then_some(RESTING_DEPTH))
}

/// Whether any pair may touch at an end.
pub(super) fn may_rest(Job { problem, options, .. }: Job<'_>) -> bool {
    options.contact_depth.is_some()
        || !problem.held().is_empty()
        || problem.resting.iter().next().is_some()
}

/// Calls `work` with the job's robot and scene, and its rule for contacts.
pub(super) fn in_cell<T>(job: Job<'_>, work: impl FnOnce(&mut Cell<'_>) -> T) -> T {
    let (Problem { robot, scene, .. }, rule) = (job.problem, |pair: &_| depth_allowed(job, pair));
    let mut cell = Cell::new(robot, scene, job.options.collision, &rule);
    cell.alarm = job.options.planning.limits.alarm(job.began);
    work(&mut cell)
}

/// Why `q`, which is not valid, can't be an end of a path, and what would mend that.
pub(super) fn refusal(
    job: Job<'_>,
    checker: &mut dyn Checker,
    q: &[f64],
    error: Option<&ContactError>,
) -> Option<String> {
    let bodies = match error {
        Some(wedged @ ContactError::Wedged(contact)) => {
            return Some(format!("{wedged}; {}", allow(&contact.bodies)));
        }
        Some(ContactError::Forbidden(bodies) | ContactError::TooDeep(bodies)) => bodies.clone(),
        _ => match checker.contact(q) {
            Some(contact) => contact.bodies,
            None => return checker.explain(q),
        },
    };
    let cause = checker.explain(q)?;
    if checker.contact(q)?.distance.is_nan() {
        return Some(cause);
    }
    let is_cloud = |it: &Obstacle| it.name == bodies[1].name() && it.clouds().next().is_some();
    if job.problem.scene.obstacles.iter().any(is_cloud) {
        let hint = "if the sensor has seen the robot there, `--self-filter 0.02` removes the points within 2 cm of its start";
        return Some(format!("{cause}; {hint}; {}", allow(&bodies)));
    }
    let contact = in_cell(job, |cell| cell.measure(checker.group(), &bodies, q)).ok();
    let Some(contact) =
        contact.filter(|it| it.depth.is_finite() && !cause.contains("` lies inside `"))
    else {
        return Some(format!("{cause}; {}", allow(&bodies)));
    };
    if contact.depth > DEEPEST_SUGGESTED {
        return Some(format!("{contact}; {}", allow(&bodies)));
    }
    // Rounded up to a tenth of a millimetre, so that the flag will do as it is printed.
    let enough = (1e4 * contact.depth + 0.01).ceil().max(0.0) / 1e4;
    Some(format!(
        "{contact}; to move out of that contact, give `--contact-depth {enough}`; {}",
        allow(&bodies)
    ))
}

fn allow([a, b]: &[Body; 2]) -> String {
    format!("if those two may touch, give `--allow {},{}`", a.name(), b.name())
}

/// The pairs that touch and can't move, and a warning that names them.
pub(super) fn fixed_contacts(checker: &mut dyn Checker) -> (Vec<[String; 2]>, Option<String>) {
    let contacts = checker.fixed_contacts();
    let words = Vec::from_iter(contacts.iter().map(ToString::to_string)).join(", ");
    let warning = (!contacts.is_empty())
        .then(|| format!("{words}; no planned joint can change that, so it is let pass"));
    (contacts.iter().map(|contact| names(&contact.bodies)).collect(), warning)
}

/// A warning if a body is inside a closed mesh at `q`, which is the `end` of a path.
pub(super) fn enclosure_warning(checker: &mut dyn Checker, end: &str, q: &[f64]) -> Option<String> {
    let enclosure = checker.enclosure(q).filter(|_| checker.is_valid(q))?;
    Some(format!(
        "at the {end}, {enclosure}, which counts as free; `--solid` makes closed meshes solids"
    ))
}

pub(super) fn names(bodies: &[Body; 2]) -> [String; 2] {
    bodies.each_ref().map(|body| body.name().to_owned())
}

/// Finds the ways out of contact for one query's ends, and remembers them. All threads share it.
pub(super) struct Lifter<'a> {
    job: Job<'a>,
    layout: &'a Layout,
    state: Mutex<Lifts>,
}

#[derive(Default)]
struct Lifts {
    /// Made when first needed, since a search holds on to the query's own.
    checker: Option<Box<dyn Checker>>,
    /// Each with the configuration in contact.
    done: Vec<(Vec<f64>, Lift)>,
}

impl<'a> Lifter<'a> {
    pub(super) fn new(job: Job<'a>, layout: &'a Layout) -> Self {
        Self { job, layout, state: Mutex::default() }
    }

    pub(super) fn may_rest(&self) -> bool {
        may_rest(self.job)
    }

    /// A valid configuration that a proven motion joins to `q`.
    pub(super) fn lift(&self, q: &[f64]) -> Result<Vec<f64>, Option<ContactError>> {
        let (Job { problem, options, .. }, layout) = (self.job, self.layout);
        // The way out is proven against the scene, which says nothing of a validity function.
        if !self.may_rest() || options.validity.as_ref().is_some_and(|own| !own(q)) {
            return Err(None);
        }
        let Lifts { checker, done } = &mut *self.lock();
        if checker.is_none() {
            *checker = new_checker(problem, options, &layout.full).ok();
        }
        let (checker, limits) =
            (checker.as_deref_mut().ok_or(None)?, layout.allowed([q].into_iter()));
        let limits = limits.as_ref().unwrap_or(layout.usual.space());
        let lift = in_cell(self.job, |cell| {
            cell.constraints = layout.constraints.clone();
            cell.lift(checker, limits, q)
        })?;
        let free = lift.free.clone();
        done.push((q.to_vec(), lift));
        Ok(free)
    }

    /// Carries each end of `path` on into the contact that it was lifted from, and names the pairs.
    pub(super) fn extend(&self, path: &mut Path, start: &[f64]) -> Vec<[String; 2]> {
        let (space, lifts) = (self.layout.full.space(), self.lock());
        if lifts.done.is_empty() {
            return Vec::new();
        }
        let (begins, ends) = (&path[0], &path[path.len() - 1]);
        let first = lifts
            .done
            .iter()
            .find(|(from, lift)| from == start && space.distance(&lift.free, begins) < SAME);
        // The start's own lift comes first, and is a goal's only if it is there again.
        let of_goals = lifts.done.iter().skip(usize::from(first.is_some()));
        let last = of_goals.into_iter().find(|(_, lift)| space.distance(&lift.free, ends) < SAME);
        let [before, after] = [first, last].map(|lift| lift.map(|(from, _)| from.as_slice()));
        let whole = Path::through(space, before.into_iter().chain(path.waypoints()).chain(after));
        *path = whole.unwrapped(space);
        let contacts = first.into_iter().chain(last).flat_map(|(_, lift)| &lift.contacts);
        contacts.map(|contact| names(&contact.bodies)).collect()
    }

    /// The configuration in contact that `free` was lifted from, or else `free` itself.
    pub(super) fn resting_end(&self, free: &[f64]) -> Vec<f64> {
        let lifts = self.lock();
        let lift = lifts.done.iter().find(|(_, lift)| lift.free == free);
        lift.map_or(free, |(from, _)| from).to_vec()
    }

    fn lock(&self) -> MutexGuard<'_, Lifts> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
