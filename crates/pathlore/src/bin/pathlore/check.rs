use std::io::Write;

use pathlore::cspace::{Component, wrap_angle};
use pathlore::formats::{PathFile, PathFormat, load_path};
use pathlore::kinematics::Group;
use pathlore::{Problem, Solver};

use crate::arguments::Check;
use crate::{Error, Exit};

pub(crate) fn run(arguments: &Check, out: &mut dyn Write) -> Result<Exit, Error> {
    let options = arguments.checking.options()?;
    let PathFile { joint_names, rows, .. } = load_path(&arguments.path)?;
    let (name, mut problem) =
        arguments.problem.load(Some(joint_names.as_deref().unwrap_or_default()))?;
    let in_file = |cause: String| Error::Usage(format!("{}: {cause}", arguments.path.display()));
    let mut waypoints = match joint_names {
        Some(columns) => adopt_columns(&mut problem, &columns, &rows).map_err(in_file)?,
        None => rows,
    };
    if matches!(PathFormat::of(&arguments.path), Ok(PathFormat::OmplApp)) {
        unwrap_angles(&problem, &mut waypoints)?;
    }
    match Solver::new(options).check(&problem, &waypoints) {
        Ok(None) => {
            writeln!(out, "{name}: the path is proven free ({} waypoints)", waypoints.len())?;
            Ok(Exit::Success)
        }
        Ok(Some(fault)) => {
            writeln!(out, "{name}: the path fails {fault}")?;
            writeln!(out, "the configuration there is {:.6?}", fault.configuration)?;
            Ok(Exit::NoPath)
        }
        Err(pathlore::Error::Path(cause)) => Err(in_file(cause)),
        Err(error) => Err(error.into()),
    }
}

/// Rewrites `rows` so that every circle turns the short way between them, as it does in OMPL.
fn unwrap_angles(problem: &Problem, rows: &mut [Vec<f64>]) -> Result<(), pathlore::Error> {
    let group = Group::new(problem.robot.tree(), &problem.joints, &problem.state, problem.bounds)?;
    for (_, at) in group.space().components().filter(|(kind, _)| *kind == Component::Circle) {
        let mut previous = None;
        for angle in rows.iter_mut().filter_map(|row| row.get_mut(at)) {
            *angle = previous.map_or(*angle, |before| before + wrap_angle(*angle - before));
            previous = Some(*angle);
        }
    }
    Ok(())
}

/// Makes the joints that `columns` name the problem's, and returns the rows in their order.
fn adopt_columns(
    problem: &mut Problem,
    columns: &[String],
    rows: &[Vec<f64>],
) -> Result<Vec<Vec<f64>>, String> {
    let tree = problem.robot.tree();
    let place = |name: &String| columns.iter().position(|column| column == name);
    let (mut joints, mut places) = (Vec::new(), Vec::new());
    for joint in tree.free_joints() {
        let names: Vec<String> = tree.joints()[joint].variable_names().collect();
        match names.iter().find(|name| place(name).is_none()) {
            None => {
                joints.push(joint);
                places.extend(names.iter().filter_map(place));
            }
            Some(missing)
                if problem.joints.contains(&joint)
                    || names.iter().any(|name| place(name).is_some()) =>
            {
                return Err(format!("there is no column for joint `{missing}`"));
            }
            Some(_) => {}
        }
    }
    if let Some(stray) = (0..columns.len()).find(|column| !places.contains(column)) {
        return Err(format!(
            "column `{}` is repeated, or no joint that can be planned",
            columns[stray]
        ));
    }
    problem.joints = joints;
    Ok(rows.iter().map(|row| places.iter().map(|&place| row[place]).collect()).collect())
}
