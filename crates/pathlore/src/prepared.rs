use std::cell::RefCell;
use std::sync::{Arc, OnceLock};

use pathlore_collision::{Checker, FastChecker, ReferenceChecker, Robot};
use pathlore_cspace::{ConfigurationError, Space};
use pathlore_formats::Problem;
use pathlore_kinematics::{Bounds, Group};
use pathlore_roadmap::Fingerprint;

use crate::picture::Traces;
use crate::strategies::SharedWco;
use crate::{CheckerKind, Error, Options};

/// A checker for one robot and group. Later problems reuse it, and replace only its scene.
pub(crate) struct Prepared {
    pub(crate) checker: Box<dyn Checker>,
    pub(crate) space: Space,
    pub(crate) traces: Traces,
    /// The sampler of the last roadmap, if that was WCO.
    pub(crate) last_wco: RefCell<Option<SharedWco>>,
    /// What the filter did in the last run.
    pub(crate) filter_tally: Option<pathlore_learn_ibl::IblTally>,
    pub(crate) robot: Arc<Robot>,
    fingerprint: OnceLock<u64>,
    joints: Vec<usize>,
    bounds: Option<Bounds>,
    /// The state that it was made for, without the planned variables.
    held: Vec<Option<f64>>,
    settings: (CheckerKind, pathlore_collision::CheckerSettings),
}

impl Prepared {
    /// The checker for `problem`: the one in `cache` if that fits, and else a new one, kept there.
    pub(crate) fn get<'a>(
        cache: &'a mut Option<Self>,
        problem: &Problem,
        options: &Options,
    ) -> Result<&'a mut Self, Error> {
        cache.take_if(|prepared| !prepared.fits(problem, options));
        match cache {
            Some(prepared) => {
                prepared.checker.set_scene(&problem.scene);
                Ok(prepared)
            }
            None => Ok(cache.insert(Self::new(problem, options)?)),
        }
    }

    pub(crate) fn new(problem: &Problem, options: &Options) -> Result<Self, Error> {
        let Problem { robot, scene, joints, state, bounds, .. } = problem;
        let group = Group::new(robot.tree(), joints, state, *bounds)?;
        let space = group.space().clone();
        let settings = options.collision;
        let checker: Box<dyn Checker> = match options.checker {
            CheckerKind::Fast => Box::new(FastChecker::new(robot.clone(), group, scene, settings)?),
            CheckerKind::Reference => {
                Box::new(ReferenceChecker::new(robot.clone(), group, scene, settings)?)
            }
        };
        let mut held: Vec<Option<f64>> = state.iter().copied().map(Some).collect();
        joints.iter().for_each(|&joint| held[robot.tree().variables(joint)].fill(None));
        let (robot, joints, settings) =
            (robot.clone(), joints.clone(), (options.checker, settings));
        Ok(Self {
            fingerprint: OnceLock::new(),
            checker,
            space,
            traces: Traces::default(),
            last_wco: RefCell::default(),
            filter_tally: None,
            robot,
            joints,
            bounds: *bounds,
            held,
            settings,
        })
    }

    fn fits(&self, problem: &Problem, options: &Options) -> bool {
        Arc::ptr_eq(&self.robot, &problem.robot)
            && (&self.joints, self.bounds) == (&problem.joints, problem.bounds)
            && self.settings == (options.checker, options.collision)
            && self.held.len() == problem.state.len()
            && self
                .held
                .iter()
                .zip(&problem.state)
                .all(|(held, value)| held.is_none_or(|h| h == *value))
    }

    /// The robot's fingerprint. It takes in every triangle, so it is worked out only once.
    pub(crate) fn robot_fingerprint(&self) -> u64 {
        *self.fingerprint.get_or_init(|| {
            let mut print = Fingerprint::default();
            crate::fingerprints::robot(&mut print, &self.robot);
            print.value()
        })
    }

    /// `error` in words, with the joint's name for its number.
    pub(crate) fn describe(&self, error: &ConfigurationError) -> String {
        let names = self.checker.group().coordinate_names();
        match *error {
            ConfigurationError::PastLimit { coordinate, value, limit } => {
                let side = if value < limit { "lower" } else { "upper" };
                format!(
                    "joint `{}` is at {value}, past its {side} limit of {limit}",
                    names[coordinate]
                )
            }
            ConfigurationError::NotFinite { coordinate } => {
                format!("joint `{}` is not at a finite number", names[coordinate])
            }
            ConfigurationError::WrongLength { expected, found } => {
                format!("it has {found} values, but needs {expected}: {}", names.join(", "))
            }
            _ => error.to_string(),
        }
    }
}
