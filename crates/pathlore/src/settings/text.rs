//! Options by their names on the command line, in problem files and in benchmark suites.

use std::time::Duration;

use pathlore_planners::SimplifySettings;

use super::improving::Objective;
use super::options::Options;
use super::timing::scale;
use crate::error::{Error, OptionFault};
use crate::registry::values::{count, flag, not_negative, one_of, positive, whole};
use crate::registry::{CheckerKind, Kind, Parameters};
use crate::strategies::{Pbh, read_rule};

/// The options that name no strategy of the registry.
const PLAIN_OPTIONS: &[&str] = &[
    "pbh",
    "pbh-rule",
    "checker",
    "simd",
    "seed",
    "time-limit",
    "max-iterations",
    "max-checks",
    "step",
    "simplify",
    "no-simplify",
    "improve",
    "improve-checks",
    "cost",
    "trajectory",
    "velocity-scale",
    "acceleration-scale",
    "stop-at-corners",
    "tool-speed",
    "margin",
    "self-margin",
    "limit-tolerance",
    "contact-depth",
    "self-filter",
    "allow",
    "solid",
    "threads",
];
const CHECKERS: &[(&str, CheckerKind)] =
    &[("fast", CheckerKind::Fast), ("reference", CheckerKind::Reference)];

/// Every name that [`Options::set`] takes.
pub(crate) fn option_names() -> impl Iterator<Item = &'static str> {
    Kind::ALL.iter().map(|kind| kind.option()).chain(PLAIN_OPTIONS.iter().copied())
}

impl Options {
    /// Sets an option by its name on the command line, without the dashes in front.
    ///
    /// Flags take `true` or `false`. `pathlore plan --help` lists the names and values.
    /// Unlike the others, `allow` adds to what it was given before.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let unknown = || OptionFault::UnknownOption { known: option_names().collect() };
        let name = option_names()
            .find(|&known| known == name)
            .ok_or_else(|| Error::option(name, unknown()))?;
        let result = match Kind::of_option(name) {
            Some(kind) => self.set_strategy(kind, value),
            None => self.set_plain(name, value),
        };
        result.map_err(|fault| Error::option(name, fault))?;
        self.note_given(name);
        Ok(())
    }

    fn set_strategy(&mut self, kind: Kind, text: &str) -> Result<(), OptionFault> {
        match kind {
            Kind::Planner => self.recipe.planner = self.registry.planner(text)?,
            Kind::Filter if kind.is_unset_by(text) => self.filter = None,
            Kind::Filter => self.filter = Some(self.registry.filter(text)?),
            _ => self.registry.set_part(&mut self.recipe.parts, kind, text)?,
        }
        Ok(())
    }

    fn set_plain(&mut self, name: &str, value: &str) -> Result<(), OptionFault> {
        let Self { collision, planning, .. } = self;
        match name {
            "pbh" => self.pbh = Some(Pbh::load(value)?),
            "pbh-rule" => {
                let presets = [("default", false), ("paper", true)];
                let read =
                    |given: &mut Parameters<'_>| read_rule(given, one_of(given.name(), &presets)?);
                self.pbh_rule = Some(Parameters::read(value, read)?);
            }
            "checker" => self.checker = one_of(value, CHECKERS)?,
            "simd" => collision.simd = value.parse().map_err(OptionFault::refused)?,
            "threads" => self.threads = count(value)?,
            "seed" => self.seed = whole(value)?,
            // A time too long to represent is no limit.
            "time-limit" => {
                planning.limits.time = Duration::try_from_secs_f64(positive(value)?).ok()
            }
            "max-iterations" => planning.limits.iterations = Some(whole(value)?),
            "max-checks" => planning.limits.checks = Some(whole(value)?),
            "step" => planning.step = Some(positive(value)?),
            "simplify" => planning.simplify = flag(value)?.then(SimplifySettings::default),
            "no-simplify" => planning.simplify = (!flag(value)?).then(SimplifySettings::default),
            "improve" => {
                let time = Duration::try_from_secs_f64(not_negative(value)?);
                self.improving.time = Some(time.unwrap_or(Duration::MAX));
            }
            "improve-checks" => self.improving.checks = Some(whole(value)?),
            "cost" => self.improving.objective = Some(Objective::parse(value)?),
            "trajectory" => self.timing.step = Some(positive(value)?),
            "velocity-scale" => self.timing.velocity_scale = scale(positive(value)?)?,
            "acceleration-scale" => self.timing.acceleration_scale = scale(positive(value)?)?,
            "stop-at-corners" => self.timing.rounds_corners = !flag(value)?,
            "tool-speed" => self.timing.tool_speed = Some(positive(value)?),
            "margin" => collision.margin = not_negative(value)?,
            "self-margin" => collision.self_margin = not_negative(value)?,
            "limit-tolerance" => planning.limit_tolerance = not_negative(value)?,
            "contact-depth" => self.contact_depth = Some(not_negative(value)?),
            "self-filter" => self.self_filter = Some(not_negative(value)?),
            "solid" => collision.solid = flag(value)?,
            "allow" => match Vec::from_iter(value.split(',').map(str::trim))[..] {
                [a, b] if !a.is_empty() && !b.is_empty() => self.allowed.push([a.into(), b.into()]),
                _ => {
                    return Err(OptionFault::refused(
                        "expected two names with a comma between them",
                    ));
                }
            },
            _ => unreachable!("`{name}` is listed, and so has a case"),
        }
        Ok(())
    }
}
