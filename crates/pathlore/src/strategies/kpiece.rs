//! The planners `kpiece` and `bkpiece`.

use pathlore_formats::Problem;
use pathlore_learn_pbh::EndEffector;
use pathlore_planners::{Kpiece, KpieceSettings};

use crate::choice::{Choice, positive};
use crate::prepared::Prepared;

pub(super) fn read(choice: &mut Choice<'_>) -> Result<KpieceSettings, String> {
    let mut settings = KpieceSettings::default();
    settings.bidirectional = choice.name == "bkpiece";
    settings.range = choice.take("range", positive)?;
    settings.cell = choice.take("cell", positive)?;
    Ok(settings)
}

/// It projects onto the end effector's position.
pub(super) fn build(settings: &KpieceSettings, problem: &Problem, prepared: &Prepared) -> Kpiece {
    let link = EndEffector::default_link(problem.robot.tree(), &problem.joints);
    let hand = EndEffector::new(prepared.checker.group(), link);
    Kpiece::new(settings.clone()).with_projection(move |q| hand.position(q).to_array())
}
