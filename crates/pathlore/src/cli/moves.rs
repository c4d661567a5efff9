//! How the tool is to move, from the command line.

use clap::Args;
use pathlore_kinematics::Vec3;

use super::exit::Error;
use super::outputs::positive;
use crate::{PathConstraint, Problem};

#[derive(Debug, Args)]
#[command(next_help_heading = "The tool's motion")]
pub(crate) struct Moves {
    /// End with this straight move of --link, in the world's axes
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = shift)]
    approach: Option<Vec3>,
    /// Begin with this straight move of --link, in the world's axes
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true, value_parser = shift)]
    retreat: Option<Vec3>,
    /// Keep --link within this angle of the tilt that it starts with
    #[arg(long, value_name = "RADIANS", value_parser = positive)]
    level: Option<f64>,
}

impl Moves {
    pub(crate) fn is_given(&self) -> bool {
        self.approach.or(self.retreat).is_some() || self.level.is_some()
    }

    /// Sets them for `problem`, and makes `link` its tool.
    pub(crate) fn apply(&self, link: Option<&String>, problem: &mut Problem) -> Result<(), Error> {
        if self.is_given() && !problem.steps.is_empty() {
            return Err(Error::Usage(
                "in a task, give `approach`, `retreat` and `constraint` for each step in its file"
                    .into(),
            ));
        }
        if let Some(link) = link {
            problem.frame(link).map_err(|cause| Error::Usage(format!("--link: {cause}")))?;
            problem.manner.link = Some(link.clone());
        }
        let manner = &mut problem.manner;
        (manner.approach, manner.retreat) =
            (self.approach.or(manner.approach), self.retreat.or(manner.retreat));
        manner.constraints.extend(self.level.map(PathConstraint::level_tool));
        Ok(())
    }
}

fn shift(text: &str) -> Result<Vec3, String> {
    let numbers =
        text.split(',').map(|word| word.trim().parse().ok().filter(|it: &f64| it.is_finite()));
    match numbers.collect::<Option<Vec<f64>>>().as_deref() {
        Some(&[x, y, z]) => Ok(Vec3::new(x, y, z)),
        _ => Err("expected three numbers with commas between them".into()),
    }
}
