//! The expansion rule `pbh`.

use std::sync::Arc;

use pathlore_cspace::Expansion;
use pathlore_formats::Problem;
use pathlore_learn_pbh::{Distance, EndEffector, Guide, GuideSettings, Model, ModelJoint};

use crate::error::{Error, OptionFault};
use crate::registry::{ExpansionStrategy, Parameters, Registry, Site};
use crate::saved::load_pbh;

pub(super) fn register(registry: &mut Registry) {
    let help = "Moves the joints that a model from `pathlore learn pbh` picks; or use --pbh";
    registry.add_expansion("pbh", help, |given, _| {
        let (pbh, mut as_published) = (given.take("model", "FILE", Pbh::load)?, false);
        given.flag("paper", &mut as_published)?;
        let rule = read_rule(given, as_published)?;
        Ok(Pbh { rule, ..pbh.ok_or("it needs a model; name one with `model`")? })
    });
}

/// The expansion rule `pbh`, which follows a learned model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pbh {
    /// How it follows the model.
    pub rule: GuideSettings,
    model: Arc<Model>,
    /// What to call the model in an error.
    name: String,
}

impl Pbh {
    /// Follows `model` by the default rule.
    #[must_use]
    pub fn new(model: Model) -> Self {
        Self {
            rule: GuideSettings::default(),
            model: Arc::new(model),
            name: "the PBH model".into(),
        }
    }

    pub(crate) fn load(file: &str) -> Result<Self, OptionFault> {
        let model = load_pbh(file).map_err(OptionFault::refused)?;
        Ok(Self { name: file.to_owned(), ..Self::new(model) })
    }

    /// The distance that the model goes by, or why it is not for this robot.
    fn distance(&self, site: &Site<'_>) -> Result<Distance, String> {
        let names =
            |joints: &[ModelJoint]| joints.iter().map(|j| &*j.name).collect::<Vec<_>>().join(", ");
        let (model, planned) = (&self.model, model_joints(site.problem));
        if model.joints() != planned {
            let (theirs, ours) = (names(model.joints()), names(&planned));
            return Err(format!(
                "it was made for another robot, with the joints {theirs}; not {ours}"
            ));
        } else if model.robot.is_some_and(|robot| robot != site.robot_fingerprint()) {
            return Err("it was made for another robot, with other links, shapes, limits or \
                        allowed contacts"
                .into());
        }
        let name = model.end_effector.as_ref().ok_or("it names no `end_effector`")?;
        let link = site.problem.robot.tree().link_index(name);
        let link =
            link.ok_or_else(|| format!("its end effector, `{name}`, is no link of the robot"))?;
        Ok(Arc::new(EndEffector::new(site.group, link)))
    }
}

impl ExpansionStrategy for Pbh {
    fn build(&self, site: &Site<'_>) -> Result<Box<dyn Expansion + Send>, Error> {
        let distance =
            self.distance(site).map_err(|cause| Error::Model(format!("{}: {cause}", self.name)))?;
        Ok(Box::new(Guide::new(self.model.clone(), distance, self.rule.clone())))
    }
}

pub(crate) fn read_rule(
    given: &mut Parameters<'_>,
    as_published: bool,
) -> Result<GuideSettings, OptionFault> {
    let mut rule = if as_published { GuideSettings::paper() } else { GuideSettings::default() };
    given.share("full", &mut rule.full)?;
    given.flag("escape", &mut rule.escape)?;
    given.flag("aim", &mut rule.aim)?;
    given.flag("steady", &mut rule.steady)?;
    Ok(rule)
}

pub(crate) fn model_joints(problem: &Problem) -> Vec<ModelJoint> {
    let planned = problem.joints.iter().map(|&joint| &problem.robot.tree().joints()[joint]);
    planned.map(|joint| ModelJoint::new(&joint.name, joint.kind.variable_count())).collect()
}
