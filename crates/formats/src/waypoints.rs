//! From a path's file to waypoints for a problem.

use std::path::Path;

use crate::columns::{self, Columns};
use crate::syntax::words;
use crate::timed::{RATE_COLUMNS, is_time};
use crate::turns::Turns;
use crate::{Error, PathFile, PathFormat, Place, Problem};

/// How far a mimic joint's column may be from what its leader gives, for rounding in the file.
const MIMIC_SLACK: f64 = 1e-3;

/// A path in the terms of a problem.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Waypoints {
    /// The joints that move, as indices into the tree's: the problem's, and any others that the
    /// file has columns for. Put them in [`Problem::joints`] before checking the path.
    pub joints: Vec<usize>,
    /// The variables of `joints` at each waypoint. Angles turn as they are written here.
    pub rows: Vec<Vec<f64>>,
    /// The time of each waypoint in seconds, if the file has a column of times. They rise.
    pub times: Option<Vec<f64>>,
    /// What was passed over.
    pub warnings: Vec<String>,
}

impl PathFile {
    /// Matches the columns to `problem`'s joints. `file` is where the path was read from.
    ///
    /// A name may be in another case, if only one joint fits. Columns of neither joints nor times are
    /// passed over with a warning, unless they resemble a joint that has no column. Columns without
    /// names are the problem's joints in order. In a `.path` file, angles turn the short way.
    pub fn waypoints(&self, file: impl AsRef<Path>, problem: &Problem) -> Result<Waypoints, Error> {
        let file = file.as_ref();
        let mut waypoints = match &self.joint_names {
            Some(names) => self
                .by_name(names, file, problem)
                .map_err(|cause| Place::whole(file).invalid(cause))?,
            None => {
                let (joints, rows) = (problem.joints.clone(), self.rows.clone());
                Waypoints { joints, rows, times: None, warnings: Vec::new() }
            }
        };
        if matches!(PathFormat::of(file), Ok(PathFormat::OmplApp)) {
            Turns::new(problem.robot.tree(), &waypoints.joints).read_short(&mut waypoints.rows);
        }
        Ok(waypoints)
    }

    fn by_name(
        &self,
        names: &[String],
        file: &Path,
        problem: &Problem,
    ) -> Result<Waypoints, Error> {
        let tree = problem.robot.tree();
        if self.rows.iter().any(|row| row.len() != names.len()) {
            return Err(Error::edit("a row is not as long as the list of names"));
        }
        let columns = Columns::new(tree, names)?;
        let joints: Vec<usize> = columns.joints.iter().map(|(joint, _)| *joint).collect();
        let still = tree.free_joints().into_iter().filter(|joint| !joints.contains(joint));
        let (planned, still): (Vec<_>, Vec<_>) = still.partition(|j| problem.joints.contains(j));
        let name = |&joint: &usize| tree.joints()[joint].name.as_str();
        let lacking: Vec<&str> = planned.iter().chain(&still).map(name).collect();
        self.text_columns.iter().try_for_each(|text| columns::check_text(tree, text, &lacking))?;
        if let Some(missing) = planned.first().map(name) {
            return Err(Error::edit(format!("there is no column for joint `{missing}`")));
        }
        self.check_mimics(names, &columns, problem)?;

        let mut clock = columns.others.iter().copied().find(|&at| is_time(&names[at]));
        if let Some(at) = clock
            && let Some(row) = self.rows.windows(2).position(|it| it[0][at] >= it[1][at])
        {
            if self.rows.iter().any(|row| row[at] != 0.0) {
                return Err(Error::edit(format!(
                    "the time doesn't rise from waypoint {} to the next",
                    row + 1
                )));
            }
            // Without any times at all, it is still a path.
            clock = None;
        }
        let times = clock.map(|at| Vec::from_iter(self.rows.iter().map(|row| row[at])));
        let is_rate = |name: &&String| RATE_COLUMNS.iter().any(|end| name.ends_with(end));
        let others = columns.others.iter().filter(|&&at| Some(at) != clock);
        let others =
            others.map(|&at| &names[at]).filter(|name| !is_rate(name)).chain(&self.text_columns);
        let others: Vec<&str> = others.map(String::as_str).collect();
        let warning = (!others.is_empty()).then(|| {
            let mut text =
                format!("columns that are no joint are passed over: {}", words::list(others));
            if !lacking.is_empty() {
                text +=
                    &format!("; joints that have no column stay still: {}", words::list(lacking));
            }
            Place::whole(file).warning(text)
        });
        let places: Vec<usize> = columns.joints.into_iter().flat_map(|(_, at)| at).collect();
        let rows = self.rows.iter().map(|row| places.iter().map(|&at| row[at]).collect());
        Ok(Waypoints {
            joints,
            rows: rows.collect(),
            times,
            warnings: warning.into_iter().collect(),
        })
    }

    /// A mimic joint's column is not used, so it must say nothing new.
    fn check_mimics(
        &self,
        names: &[String],
        columns: &Columns,
        problem: &Problem,
    ) -> Result<(), Error> {
        let tree = problem.robot.tree();
        for &(joint, column) in &columns.mimics {
            let drive = tree.drive(joint);
            let led_by = columns.joints.iter().find(|(joint, _)| *joint == drive.leader);
            let held = problem.state.get(tree.variables(drive.leader)).and_then(<[f64]>::first);
            let differs = |row: &Vec<f64>| {
                let leader = led_by.map_or(held.copied().unwrap_or(0.0), |(_, at)| row[at[0]]);
                (drive.multiplier * leader + drive.offset - row[column]).abs() > MIMIC_SLACK
            };
            if let Some(at) = self.rows.iter().position(differs) {
                let (leader, number) = (&tree.joints()[drive.leader].name, at + 1);
                let cause =
                    format!("mimics `{leader}`, but doesn't follow it at waypoint {number}");
                return Err(Error::column(&names[column], cause));
            }
        }
        Ok(())
    }
}
