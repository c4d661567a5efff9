//! A start and goals from the command line.

use clap::Args;
use pathlore_kinematics::{Pose, PoseGoal, Quat, Region, Vec3, from_rpy};
use pathlore_problem::{CombinedGoal, GoalRegion, JointRange};

use super::exit::{Error, warn};
use super::moves::Moves;
use super::outputs::positive;
use super::source::{ProblemSource, problem_name};
use crate::load::planned_joints;
use crate::{Options, Problem};

#[derive(Debug, Args)]
#[command(next_help_heading = "Start and goal")]
pub(crate) struct Ends {
    /// An SRDF state's name, values such as 0,-1.2,0.5, or pairs such as elbow=0.5,wrist=1
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    start: Option<String>,
    /// In the same forms; may be repeated, and any one will do
    #[arg(long, value_name = "STATE", allow_hyphen_values = true)]
    goal: Vec<String>,
    /// Where --link should be: x,y,z alone, or followed by roll,pitch,yaw or qx,qy,qz,qw
    #[arg(long, value_name = "POSE", allow_hyphen_values = true, requires = "link")]
    goal_pose: Vec<String>,
    /// The link, held object or subframe that --goal-pose places; give one for each pose to place
    /// several at once. It is also the tool [default: the last link]
    #[arg(long, value_name = "NAME")]
    link: Vec<String>,
    /// Joint values that must hold together with the poses, such as torso=0.2
    #[arg(long, value_name = "PAIRS", requires = "goal_pose")]
    goal_joints: Option<String>,
    /// How far each joint may end from --goal or --goal-joints; a free --goal is met exactly
    #[arg(long, value_name = "AMOUNT", value_parser = positive)]
    goal_tolerance: Option<f64>,
    /// How far the link may be from its position [default: 0.0001]
    #[arg(long, value_name = "METRES", requires = "goal_pose", value_parser = positive)]
    position_tolerance: Option<f64>,
    /// How far it may be turned: one number, or x,y,z for its own axes [default: 0.001]
    #[arg(long, value_name = "RADIANS", requires = "goal_pose")]
    angle_tolerance: Option<String>,
    /// The SRDF group to plan [default: the joints that carry --link, or else all]
    #[arg(long, value_name = "NAME", requires = "robot", conflicts_with = "request")]
    group: Option<String>,
    /// Move --link along a line to --goal-pose, turning evenly
    #[arg(long)]
    straight: bool,
    #[command(flatten)]
    moves: Moves,
}

impl Ends {
    /// The problem of `source`, with this start, these goals and these moves in place of its own.
    pub(crate) fn load(
        &self,
        source: &ProblemSource,
        base: &Options,
        caps_speed: bool,
    ) -> Result<(String, Problem), Error> {
        if !self.link.is_empty()
            && self.goal_pose.is_empty()
            && !self.moves.is_given()
            && !caps_speed
        {
            return Err(blame(
                "link",
                "it goes with --goal-pose, --approach, --retreat, --level or --tool-speed",
            ));
        }
        let (name, mut problem) = self.load_ends(source, base)?;
        if self.straight && !problem.steps.is_empty() {
            return Err(blame(
                "straight",
                "in a task, give `straight = true` for a step in its file",
            ));
        }
        problem.manner.straight |= self.straight;
        self.moves.apply(self.link.first().filter(|_| self.link.len() == 1), &mut problem)?;
        Ok((name, problem))
    }

    fn load_ends(
        &self,
        source: &ProblemSource,
        base: &Options,
    ) -> Result<(String, Problem), Error> {
        let has_goal = !(self.goal.is_empty() && self.goal_pose.is_empty());
        let is_whole = source.robot.robot.is_none() || source.request.is_some();
        let (name, mut problem) = match (is_whole, self.start.is_some() && has_goal) {
            (true, _) => source.load(None, base)?,
            (false, true) => self.without_request(source)?,
            (false, false) => {
                return Err(Error::Usage(
                    "--robot needs --scene and --request, or --start with --goal or --goal-pose"
                        .into(),
                ));
            }
        };
        if self.goal_tolerance.is_some() && self.goal.is_empty() && self.goal_joints.is_none() {
            return Err(blame("goal-tolerance", "it goes with --goal or --goal-joints"));
        }
        if self.start.is_none() && !has_goal {
            return Ok((name, problem));
        }
        let earlier_doubts = problem.unit_doubts();
        if let Some(text) = &self.start {
            problem.state = problem.parse_start(text).map_err(|cause| blame("start", cause))?;
        }
        if has_goal {
            self.set_goals(&mut problem)?;
        }
        let mut doubts = problem.unit_doubts();
        doubts.retain(|doubt| !earlier_doubts.contains(doubt));
        warn(&doubts);
        Ok((name, problem))
    }

    fn without_request(&self, source: &ProblemSource) -> Result<(String, Problem), Error> {
        let robot = source.robot.load()?;
        let mut problem = match &source.scene {
            Some(scene) => source.robot.moveit().load_scene(&robot, scene, &[])?,
            None => robot.problem(),
        };
        warn(&problem.warnings);
        source.add_clouds(&mut problem)?;
        let joints = planned_joints(
            &robot,
            &problem,
            self.group.as_deref(),
            self.link.iter().map(String::as_str).filter(|_| !self.goal_pose.is_empty()),
        );
        let option = if self.group.is_some() { "group" } else { "link" };
        let mut joints = joints.map_err(|cause| blame(option, cause))?;
        if self.group.is_none() {
            let (tree, pairs) =
                (problem.robot.tree(), self.goal_joints.as_deref().unwrap_or_default());
            let is_named = |joint: &usize| {
                tree.joints()[*joint]
                    .variable_names()
                    .any(|it| names_in(pairs).any(|name| name == it))
            };
            joints = problem
                .joints
                .iter()
                .copied()
                .filter(|joint| joints.contains(joint) || is_named(joint))
                .collect();
        }
        problem.joints = joints;
        let file = source.scene.as_ref().or(source.robot.robot.as_ref());
        Ok((file.map(|file| problem_name(file)).unwrap_or_default(), problem))
    }

    fn set_goals(&self, problem: &mut Problem) -> Result<(), Error> {
        let goals = self.goal.iter().map(|text| problem.parse_goal(text));
        let goals: Vec<_> =
            goals.collect::<Result<_, _>>().map_err(|cause| blame("goal", cause))?;
        let is_one_goal = self.link.len() > 1;
        if is_one_goal && self.link.len() != self.goal_pose.len() {
            return Err(blame("link", "give it once, or once for each --goal-pose"));
        }
        let poses = self.goal_pose.iter().zip(self.link.iter().cycle());
        let poses = poses.map(|(text, link)| self.pose_goal(text, link, problem));
        let (poses, joints) = (poses.collect::<Result<Vec<_>, _>>()?, self.joint_ranges(problem)?);

        problem.clear_goals();
        let region = |goal: &Vec<f64>| {
            self.goal_tolerance.map(|room| GoalRegion::new(goal, |_| (room, room)))
        };
        (problem.goal_regions, problem.goals) = (goals.iter().filter_map(region).collect(), goals);
        if is_one_goal || !joints.is_empty() {
            let together = poses.chunks(if is_one_goal { poses.len() } else { 1 });
            problem
                .combined_goals
                .extend(together.map(|all| CombinedGoal::new(all.into(), joints.clone())));
        } else {
            problem.pose_goals = poses;
        }
        Ok(())
    }

    fn joint_ranges(&self, problem: &Problem) -> Result<Vec<JointRange>, Error> {
        let Some(pairs) = &self.goal_joints else { return Ok(Vec::new()) };
        if !pairs.contains('=') {
            return Err(blame("goal-joints", "expected JOINT=VALUE pairs"));
        }
        let values = problem.parse_goal(pairs).map_err(|cause| blame("goal-joints", cause))?;
        let (tree, room) = (problem.robot.tree(), self.goal_tolerance.unwrap_or(0.0));
        let names = problem.joints.iter().flat_map(|&joint| tree.joints()[joint].variable_names());
        let named = names.enumerate().filter(|(_, it)| names_in(pairs).any(|name| name == it));
        Ok(named
            .map(|(at, _)| JointRange::new(at, values[at]).with_tolerance(room, room))
            .collect())
    }

    fn pose_goal(&self, text: &str, link: &str, problem: &Problem) -> Result<PoseGoal, Error> {
        let (link, frame) = problem.frame(link).map_err(|cause| blame("link", cause))?;
        let (center, rotation) = match numbers("goal-pose", text)?[..] {
            [x, y, z] => (Vec3::new(x, y, z), None),
            [x, y, z, roll, pitch, yaw] => {
                if Vec3::new(roll, pitch, yaw).abs().max_element() > std::f64::consts::TAU {
                    warn(&[
                        "--goal-pose: the angles look like degrees, but are read as radians".into()
                    ]);
                }

                (Vec3::new(x, y, z), Some(from_rpy([roll, pitch, yaw])))
            }
            [x, y, z, qx, qy, qz, qw] => match Quat::from_xyzw(qx, qy, qz, qw).normalize() {
                turn if turn.is_normalized() => (Vec3::new(x, y, z), Some(turn)),
                _ => return Err(blame("goal-pose", "the quaternion is zero")),
            },
            _ => {
                return Err(blame(
                    "goal-pose",
                    "expected x,y,z, and perhaps roll,pitch,yaw or qx,qy,qz,qw",
                ));
            }
        };
        let mut goal = match rotation {
            Some(rotation) => PoseGoal::new(link, Pose::from_parts(center, rotation)),
            None => PoseGoal::position(link, center),
        };
        if let Some(radius) = self.position_tolerance {
            goal.region = Some(Region::Ball { center, radius });
        }
        if let Some(text) = &self.angle_tolerance {
            goal.angle_tolerances = match numbers("angle-tolerance", text)?[..] {
                _ if rotation.is_none() => {
                    return Err(blame("angle-tolerance", "the pose has no orientation"));
                }
                [all] if all >= 0.0 => Vec3::splat(all),
                [x, y, z] if x.min(y).min(z) >= 0.0 => Vec3::new(x, y, z),
                _ => {
                    return Err(blame(
                        "angle-tolerance",
                        "expected one or three numbers, none negative",
                    ));
                }
            };
        }
        Ok(goal.for_frame(frame))
    }
}

/// The names in `a=1,b=2`.
fn names_in(pairs: &str) -> impl Iterator<Item = &str> {
    pairs.split(',').filter_map(|pair| Some(pair.split_once('=')?.0.trim()))
}

fn numbers(option: &str, text: &str) -> Result<Vec<f64>, Error> {
    let number = |word: &str| {
        let value = word.parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| blame(option, format!("`{word}` is no finite number")))
    };
    text.split([',', ' ']).filter(|word| !word.is_empty()).map(number).collect()
}

fn blame(option: &str, cause: impl std::fmt::Display) -> Error {
    Error::Usage(format!("--{option}: {cause}"))
}
