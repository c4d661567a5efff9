//! Which pairs of links go unchecked when there is no SRDF to say.

use std::path::Path;

use pathlore_collision::Robot;

use super::description::RobotDescription;
use crate::editing::rebuilt;
use crate::path_out::write_file;
use crate::{Error, Place};

/// A warning names up to this many pairs.
const NAMED: usize = 8;

/// Lets neighbours touch, and links that always do. Returns the latter, and warns of them.
pub(super) fn work_out(
    robot: &mut Robot,
    urdf: &Path,
    warnings: &mut Vec<String>,
) -> Vec<[String; 2]> {
    robot.allow_adjacent();
    let Some(contacts) = robot.self_contacts() else {
        let text = "the robot is too large to seek links that always touch; give it an SRDF";
        warnings.push(Place::whole(urdf).warning(text));
        return Vec::new();
    };
    let names = |&(a, b): &(usize, usize)| [a, b].map(|link| robot.tree().links()[link].clone());
    let always: Vec<[String; 2]> = contacts.always.iter().map(names).collect();
    always.iter().for_each(|[a, b]| robot.allow(a, b));
    if !always.is_empty() {
        let pairs: Vec<String> =
            always.iter().take(NAMED).map(|[a, b]| format!("`{a}` with `{b}`")).collect();
        let rest = always.len() - pairs.len();
        let rest = if rest > 0 { format!(" and {rest} more pairs") } else { String::new() };
        warnings.push(Place::whole(urdf).warning(format!(
            "without an SRDF, neighbouring links are not checked, nor are these, which always \
             touch: {}{rest}; `pathlore inspect` lists them all",
            pairs.join(", ")
        )));
    }
    always
}

impl RobotDescription {
    /// Whether the two links were found to touch in every state. With an SRDF none are sought.
    #[must_use]
    pub fn always_touch(&self, a: &str, b: &str) -> bool {
        self.always.iter().any(|pair| pair == &[a, b] || pair == &[b, a])
    }

    /// Saves the pairs of links that may touch as an SRDF, atomically.
    ///
    /// # Errors
    /// If the robot came with an SRDF, whose groups and states the new one would lack.
    pub fn save_srdf(&self, file: impl AsRef<Path>) -> Result<(), Error> {
        let file = file.as_ref();
        if self.has_srdf {
            return Err(Place::whole(file).invalid("the robot has an SRDF already"));
        }
        let mut neighbours = rebuilt(&self.robot, self.robot.tree().clone(), |_, _| false);
        neighbours.allow_adjacent();
        write_file(file, |out| {
            writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
            writeln!(out, "<robot name=\"{}\">", escaped(&self.name))?;
            for (a, b) in self.robot.allowed().iter() {
                let reason = match (self.always_touch(a, b), neighbours.allowed().allows(a, b)) {
                    (true, _) => "Always",
                    (false, true) => "Adjacent",
                    (false, false) => "User",
                };
                let (a, b) = (escaped(a), escaped(b));
                writeln!(
                    out,
                    r#"  <disable_collisions link1="{a}" link2="{b}" reason="{reason}"/>"#
                )?;
            }
            writeln!(out, "</robot>")
        })
    }
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(c)),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
