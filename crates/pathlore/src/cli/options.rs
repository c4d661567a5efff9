//! The options that several commands share.

use std::num::NonZeroUsize;

use clap::Args;

use crate::error::Error;
use crate::settings::Options;

#[derive(Debug, Args)]
#[command(next_help_heading = "Planning")]
pub(crate) struct Planning {
    /// The search
    #[arg(long, value_name = "NAME")]
    pub(crate) planner: Option<String>,
    /// How configurations are drawn
    #[arg(long, value_name = "NAME")]
    sampler: Option<String>,
    /// How a roadmap's nodes pick their neighbours
    #[arg(long, value_name = "NAME")]
    connect: Option<String>,
    /// A roadmap's local planner
    #[arg(long, value_name = "NAME")]
    local: Option<String>,
    /// A roadmap's metric
    #[arg(long, value_name = "NAME")]
    metric: Option<String>,
    /// What foretells the checks that will fail
    #[arg(long, value_name = "NAME")]
    filter: Option<String>,
    /// Where a tree's nodes step
    #[arg(long, value_name = "NAME")]
    expand: Option<String>,
    /// Guide auto, rrt-connect or rrt by this model, from `pathlore learn pbh`
    #[arg(long, value_name = "FILE")]
    pbh: Option<String>,
    /// How to follow it: default or paper, either with [:full=SHARE,escape=BOOL,aim=BOOL,steady=BOOL]
    #[arg(long, value_name = "NAME")]
    pbh_rule: Option<String>,
    /// The same seed gives the same path [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<String>,
    /// For each problem [default: 10]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<String>,
    /// Give up after this many of the planner's iterations
    #[arg(long, value_name = "N")]
    max_iterations: Option<String>,
    /// Give up after testing this many configurations
    #[arg(long, value_name = "N")]
    max_checks: Option<String>,
    /// The spacing of checks while searching; the answer is proven whatever it is
    #[arg(long, value_name = "LENGTH")]
    step: Option<String>,
    /// Return the path as it was found
    #[arg(long)]
    no_simplify: bool,
    /// Go on for this long after the first path, to find a better one
    #[arg(long, value_name = "SECONDS")]
    improve: Option<String>,
    /// The same for about this many checks, so that a seed repeats the result
    #[arg(long, value_name = "N")]
    improve_checks: Option<String>,
    /// What improving lowers: length (default), length:JOINT=WEIGHT,... or time
    #[arg(long, value_name = "NAME")]
    cost: Option<String>,
    /// Time the motion under the joints' limits, and sample it every DT seconds
    #[arg(long, value_name = "DT")]
    trajectory: Option<String>,
    /// Keep the trajectory on the path, so that it stops at each waypoint
    #[arg(long)]
    stop_at_corners: bool,
    /// The most that the tool may go in a trajectory, in metres per second
    #[arg(long, value_name = "SPEED")]
    tool_speed: Option<String>,
    /// How many problems `batch` solves at once, or how many of auto's strategies `plan` races
    /// [default: 1]
    #[arg(long, value_name = "N")]
    pub(crate) threads: Option<NonZeroUsize>,
    #[command(flatten)]
    checking: Checking,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Checking")]
pub(crate) struct Checking {
    /// fast (default), or reference: plain parry, without SIMD
    #[arg(long, value_name = "NAME")]
    checker: Option<String>,
    /// avx512, avx2, neon or baseline [default: the best that the processor has]
    #[arg(long, value_name = "LEVEL")]
    simd: Option<String>,
    /// The distance that links keep from obstacles [default: 0]
    #[arg(long, value_name = "METRES")]
    margin: Option<String>,
    /// The distance that links keep from each other [default: 0]
    #[arg(long, value_name = "METRES")]
    self_margin: Option<String>,
    /// How far a joint may be past its limit [default: 1e-4]
    #[arg(long, value_name = "AMOUNT")]
    limit_tolerance: Option<String>,
    /// Let these two touch; * stands for any text; may be repeated
    #[arg(long, value_name = "A,B")]
    allow: Vec<String>,
    /// How deep a contact at the start or goal may be [default: 0.001 for held objects, and none
    /// for links]
    #[arg(long, value_name = "METRES")]
    contact_depth: Option<String>,
    /// The share of each velocity limit that may be used [default: a request's, or 1]
    #[arg(long, value_name = "SHARE")]
    velocity_scale: Option<String>,
    /// The share of each acceleration limit that may be used [default: a request's, or 1]
    #[arg(long, value_name = "SHARE")]
    acceleration_scale: Option<String>,
    /// Remove the points and voxels within this distance of the robot at its start
    #[arg(long, value_name = "METRES")]
    self_filter: Option<String>,
    /// Treat closed meshes as solids, not as surfaces
    #[arg(long)]
    solid: bool,
}

impl Planning {
    pub(crate) fn has_limit(&self) -> bool {
        self.time_limit.is_some() || self.max_iterations.is_some() || self.max_checks.is_some()
    }

    /// The options for a command that gives all its threads to one problem.
    pub(crate) fn options_for_one_problem(&self, base: &Options) -> Result<Options, Error> {
        set_given(self.options(base)?, &[("threads", &self.threads.map(|count| count.to_string()))])
    }

    pub(crate) fn options(&self, base: &Options) -> Result<Options, Error> {
        let given = [
            ("planner", &self.planner),
            ("sampler", &self.sampler),
            ("connect", &self.connect),
            ("local", &self.local),
            ("metric", &self.metric),
            ("filter", &self.filter),
            ("expand", &self.expand),
            ("pbh", &self.pbh),
            ("pbh-rule", &self.pbh_rule),
            ("seed", &self.seed),
            ("time-limit", &self.time_limit),
            ("max-iterations", &self.max_iterations),
            ("max-checks", &self.max_checks),
            ("step", &self.step),
            ("improve", &self.improve),
            ("improve-checks", &self.improve_checks),
            ("cost", &self.cost),
            ("trajectory", &self.trajectory),
            ("stop-at-corners", &self.stop_at_corners.then(|| "true".into())),
            ("tool-speed", &self.tool_speed),
            ("no-simplify", &self.no_simplify.then(|| "true".into())),
        ];
        set_given(self.checking.options(base)?, &given)
    }
}

impl Checking {
    pub(crate) fn options(&self, base: &Options) -> Result<Options, Error> {
        let given = [
            ("checker", &self.checker),
            ("simd", &self.simd),
            ("margin", &self.margin),
            ("self-margin", &self.self_margin),
            ("limit-tolerance", &self.limit_tolerance),
            ("contact-depth", &self.contact_depth),
            ("velocity-scale", &self.velocity_scale),
            ("acceleration-scale", &self.acceleration_scale),
            ("self-filter", &self.self_filter),
            ("solid", &self.solid.then(|| "true".into())),
        ];
        let mut options = set_given(base.clone(), &given)?;
        self.allow.iter().try_for_each(|pair| options.set("allow", pair))?;
        Ok(options)
    }
}

fn set_given(mut options: Options, given: &[(&str, &Option<String>)]) -> Result<Options, Error> {
    for (name, value) in given {
        if let Some(value) = value {
            options.set(name, value)?;
        }
    }
    Ok(options)
}
