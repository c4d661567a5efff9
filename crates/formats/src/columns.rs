//! Matches the names of a path's columns to a robot's joints.

use pathlore_kinematics::Tree;

use crate::Error;
use crate::syntax::words;

/// Columns that exports add. They are never taken for a misspelt joint.
#[rustfmt::skip]
const BOOKKEEPING: &[&str] = &[
    "", "t", "i", "n", "id", "dt", "time", "timestamp", "stamp", "timefromstart", "sec", "seconds",
    "date", "index", "step", "row", "point", "waypoint",
];
/// Units after a name that change nothing.
const UNITS: &[&str] = &["(rad)", "[rad]", "(m)", "[m]", "(s)", "[s]"];

/// A name of more words than this is prose.
const MOST_PARTS: usize = 16;

/// What each column of a path stands for.
#[derive(Default)]
pub(crate) struct Columns {
    /// The free joints that have columns, each with the column of each of its variables.
    pub(crate) joints: Vec<(usize, Vec<usize>)>,
    /// Each mimic joint that has a column, and that column.
    pub(crate) mimics: Vec<(usize, usize)>,
    /// The columns that name nothing that moves.
    pub(crate) others: Vec<usize>,
}

/// The free joints that `columns` name, in their order.
pub(crate) fn joints(tree: &Tree, columns: &[String]) -> Result<Vec<usize>, Error> {
    let mut joints = Columns::new(tree, columns)?.joints;
    joints.sort_by_key(|(_, places)| places[0]);
    // The caller may use the rows as they are.
    let is_mixed = |places: &[usize]| places.windows(2).any(|pair| pair[0] + 1 != pair[1]);
    if let Some((_, places)) = joints.iter().find(|(_, places)| is_mixed(places)) {
        let names = words::list(places.iter().map(|&at| columns[at].as_str()));
        let cause = format!("must be one of the columns {names}, side by side in that order");
        return Err(Error::column(&columns[places[0]], cause));
    }
    Ok(joints.into_iter().map(|(joint, _)| joint).collect())
}

impl Columns {
    pub(crate) fn new(tree: &Tree, columns: &[String]) -> Result<Self, Error> {
        let variables: Vec<(usize, String)> = (tree.joints().iter().enumerate())
            .flat_map(|(index, joint)| joint.variable_names().map(move |name| (index, name)))
            .collect();
        let (mut this, mut places) = (Self::default(), vec![None; variables.len()]);
        for (column, name) in columns.iter().enumerate() {
            match find(&variables, name).map_err(|cause| Error::column(name, cause))? {
                None => this.others.push(column),
                Some(variable) if places[variable].replace(column).is_some() => {
                    return Err(Error::column(name, "is given twice"));
                }
                Some(_) => {}
            }
        }
        let placed = || variables.iter().zip(&places);
        let lacking =
            placed().filter(|((joint, _), place)| place.is_none() && tree.is_free(*joint));
        let lacking: Vec<&str> = lacking.map(|((_, name), _)| name.as_str()).collect();
        for name in this.others.iter().map(|&column| &columns[column]) {
            let is_fixed = tree
                .joint_index(name)
                .is_some_and(|joint| tree.joints()[joint].kind.variable_count() == 0);
            if let Some(meant) = meant(name, &lacking).filter(|_| !is_fixed) {
                let cause = format!("is no joint of the robot; did you mean `{meant}`?");
                return Err(Error::column(name, cause));
            }
        }
        for joint in 0..tree.joints().len() {
            let own = || placed().filter(move |((owner, _), _)| *owner == joint);
            let found: Vec<usize> = own().filter_map(|(_, place)| *place).collect();
            let Some(&first) = found.first() else { continue };
            if let Some(((_, missing), _)) = own().find(|(_, place)| place.is_none()) {
                return Err(Error::column(&columns[first], format!("needs a column `{missing}`")));
            }
            if tree.is_free(joint) {
                this.joints.push((joint, found));
            } else {
                this.mimics.push((joint, first));
            }
        }
        if let Some(name) = columns.first().filter(|_| this.joints.is_empty()) {
            let what = match tree.joint_index(name) {
                Some(_) => "is a fixed or mimic joint, or one of several variables",
                None => "is no joint of the robot",
            };
            let cause = format!("{what}, and no column is one of {}", words::list(lacking));
            return Err(Error::column(name, cause));
        }
        Ok(this)
    }
}

/// Refuses a column without numbers whose name is a joint's, or nearly that of one in `lacking`.
pub(crate) fn check_text(tree: &Tree, name: &str, lacking: &[&str]) -> Result<(), Error> {
    let is_joint = tree.joints().iter().any(|joint| bare(&joint.name) == bare(name));
    if is_joint || meant(name, lacking).is_some() {
        return Err(Error::column(name, "holds text or nothing in place of numbers"));
    }
    Ok(())
}

/// The variable that is called `name`, or the only one that differs from it in case alone.
fn find(variables: &[(usize, String)], name: &str) -> Result<Option<usize>, String> {
    if let Some(exact) = variables.iter().position(|(_, known)| known == name) {
        return Ok(Some(exact));
    }
    let name = bare(name);
    let mut alike = (0..variables.len()).filter(|&at| variables[at].1.to_lowercase() == name);
    match (alike.next(), alike.next()) {
        (Some(a), Some(b)) => Err(format!("may be `{}` or `{}`", variables[a].1, variables[b].1)),
        (only, _) => Ok(only),
    }
}

/// `name` in lower case and without its unit.
fn bare(name: &str) -> String {
    let name = name.to_lowercase();
    UNITS.iter().find_map(|unit| name.strip_suffix(unit)).unwrap_or(&name).trim().to_owned()
}

/// The one of `lacking` that `name` is a misspelling, a part or an extension of.
fn meant<'a>(name: &str, lacking: &[&'a str]) -> Option<&'a str> {
    let parts = |name: &str| -> Vec<String> {
        let name = bare(name);
        name.split(|c: char| !c.is_alphanumeric())
            .filter(|p| !p.is_empty())
            .map(Into::into)
            .collect()
    };
    let own = parts(name);
    if BOOKKEEPING.contains(&&*own.concat()) {
        return None;
    }
    let holds = |whole: &[String], part: &[String]| {
        let starts = 0..whole.len();
        let runs = starts.flat_map(|a| (a + 1..=whole.len()).map(move |b| whole[a..b].concat()));
        whole.len() <= MOST_PARTS && runs.into_iter().any(|run| run == part.concat())
    };
    let overlaps = |known: &&str| holds(&own, &parts(known)) || holds(&parts(known), &own);
    lacking.iter().copied().find(overlaps).or_else(|| words::nearest(name, lacking.iter().copied()))
}
