//! A checker under the veto of the user's own validity function.

use pathlore_collision::{Checker, Enclosure, Proximity, Scene};
use pathlore_cspace::Validity;
use pathlore_kinematics::Group;

use crate::settings::{Options, OwnValidity};

/// It has no prover, since nothing is known of the function between the steps that it was asked about.
struct Vetoed {
    inner: Box<dyn Checker>,
    own: OwnValidity,
}

/// `checker`, under the validity function of `options` if they have one.
pub(super) fn vetoed(checker: Box<dyn Checker>, options: &Options) -> Box<dyn Checker> {
    match options.validity.clone() {
        Some(own) => Box::new(Vetoed { inner: checker, own }),
        None => checker,
    }
}

impl Validity for Vetoed {
    fn is_valid(&mut self, q: &[f64]) -> bool {
        self.inner.is_valid(q) && (self.own)(q)
    }

    fn levers(&self) -> Option<&[f64]> {
        self.inner.levers()
    }

    fn explain(&mut self, q: &[f64]) -> Option<String> {
        let refusal = || "the validity function refuses the configuration".to_owned();
        self.inner.explain(q).or_else(|| (!(self.own)(q)).then(refusal))
    }
}

impl Checker for Vetoed {
    fn group(&self) -> &Group {
        self.inner.group()
    }

    fn set_scene(&mut self, scene: &Scene) {
        self.inner.set_scene(scene);
    }

    fn contact(&mut self, q: &[f64]) -> Option<Proximity> {
        self.inner.contact(q)
    }

    fn clearance(&mut self, q: &[f64]) -> Option<Proximity> {
        self.inner.clearance(q)
    }

    fn fixed_contacts(&mut self) -> Vec<Proximity> {
        self.inner.fixed_contacts()
    }

    fn enclosure(&mut self, q: &[f64]) -> Option<Enclosure> {
        self.inner.enclosure(q)
    }
}
