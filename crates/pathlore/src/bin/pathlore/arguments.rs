use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use pathlore::Options;

/// Plans motions for any URDF robot, and proves them free of collision.
#[derive(Debug, Parser)]
#[command(name = "pathlore", version)]
pub(crate) enum Command {
    /// Solve one problem; with no arguments, a built-in one
    Plan(Box<Plan>),
    /// Solve every MoveIt problem below a folder, and print one JSON line for each
    Batch(Box<Batch>),
    /// Prove a path free, or say where it fails
    Check(Box<Check>),
    /// Show what a robot, scene, mesh, problem, roadmap or model holds
    Inspect(crate::inspect::Inspect),
    /// Build a roadmap to keep, or export one
    #[command(subcommand)]
    Roadmap(Roadmap),
    /// Learn a model that speeds up planning for one robot
    #[command(subcommand)]
    Learn(crate::learn::Learn),
    /// List the built-in scenes
    Scenes,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Roadmap {
    /// Build a roadmap for `plan --roadmap`, or grow a saved one
    Build(Box<Build>),
    /// Write a saved roadmap as GraphML
    Export {
        /// The saved roadmap
        file: PathBuf,
        /// Where to write it
        #[arg(long, value_name = "FILE")]
        graphml: PathBuf,
    },
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Build {
    #[command(flatten)]
    pub(crate) problem: ProblemSource,
    /// Where to save the roadmap
    #[arg(long, value_name = "FILE")]
    pub(crate) out: PathBuf,
    /// Grow this saved roadmap; it may be the same file as --out
    #[arg(long, value_name = "FILE")]
    pub(crate) from: Option<PathBuf>,
    /// The number of nodes in all [default: until a limit, if one is given; else 1000 more]
    #[arg(long, value_name = "N")]
    pub(crate) nodes: Option<usize>,
    /// Also write it as GraphML
    #[arg(long, value_name = "FILE")]
    pub(crate) graphml: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) planning: Planning,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Plan {
    #[command(flatten)]
    pub(crate) problem: ProblemSource,
    /// Print the result as one line of JSON
    #[arg(long)]
    pub(crate) json: bool,
    /// Plan on this saved roadmap; the file is not changed
    #[arg(long, value_name = "FILE")]
    pub(crate) roadmap: Option<PathBuf>,
    /// Where `--filter ibl` keeps its checks; the file is read if it exists, and then saved
    #[arg(long, value_name = "FILE")]
    pub(crate) store: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) ends: crate::query::Ends,
    #[command(flatten)]
    pub(crate) outputs: crate::outputs::Outputs,
    #[command(flatten)]
    pub(crate) planning: Planning,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Batch {
    #[command(flatten)]
    pub(crate) robot: RobotFiles,
    /// The folder to search for sceneNNNN.yaml and requestNNNN.yaml
    #[arg(long, value_name = "DIR", requires = "robot")]
    pub(crate) problems: PathBuf,
    #[command(flatten)]
    pub(crate) planning: Planning,
}

#[derive(Debug, Args)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Check {
    #[command(flatten)]
    pub(crate) problem: ProblemSource,
    /// The path: a result line, a JSON array of rows, CSV, rows of numbers, or OMPL.app's .path
    #[arg(long, value_name = "FILE")]
    pub(crate) path: PathBuf,
    #[command(flatten)]
    pub(crate) checking: Checking,
}

#[derive(Debug, Args)]
pub(crate) struct ProblemSource {
    /// A built-in scene (see `pathlore scenes`), a .toml problem or an OMPL.app .cfg
    #[arg(conflicts_with_all = ["robot", "srdf", "package", "scene", "request"])]
    pub(crate) problem: Option<String>,
    /// Which of the problem's queries to take [default: the first]
    #[arg(long, value_name = "NAME", requires = "problem")]
    pub(crate) query: Option<String>,
    #[command(flatten)]
    pub(crate) robot: RobotFiles,
    /// A MoveIt planning scene
    #[arg(long, value_name = "YAML", requires = "robot")]
    pub(crate) scene: Option<PathBuf>,
    /// A MoveIt motion plan request
    #[arg(long, value_name = "YAML", requires = "scene")]
    pub(crate) request: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(crate) struct RobotFiles {
    /// The robot
    #[arg(long, value_name = "URDF")]
    pub(crate) robot: Option<PathBuf>,
    /// The robot's groups and the links that may touch [default: neighbours, and those that always do]
    #[arg(long, value_name = "SRDF", requires = "robot")]
    pub(crate) srdf: Option<PathBuf>,
    /// Where package://NAME/ lies; may be repeated
    #[arg(long, value_name = "NAME=DIR", requires = "robot", value_parser = package)]
    pub(crate) package: Vec<(String, PathBuf)>,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Planning")]
pub(crate) struct Planning {
    /// auto (default), rrt-connect[:range=LENGTH], rrt, rrt-star[:nodes=N],
    /// prm[:nodes=N,cycles=BOOL], prm-star[:nodes=N], lazy-prm, kpiece[:cell=METRES] or bkpiece
    #[arg(long, value_name = "NAME")]
    pub(crate) planner: Option<String>,
    /// uniform (default), halton, gaussian[:sigma=LENGTH], bridge[:sigma=LENGTH] or
    /// obstacle[:step=LENGTH]; for prm also ahs[:pool=A+B], wis or wco[:features=mp|ch|ch+mp]
    #[arg(long, value_name = "NAME")]
    sampler: Option<String>,
    /// How prm picks neighbours: k-closest[:k=N] (default), k-random, local-rand[:k=N,pool=N],
    /// radius-rand, all-pairs, anc or anc-spatial
    #[arg(long, value_name = "NAME")]
    connect: Option<String>,
    /// A roadmap's local planner: straight (default) or rotate-at-s[:s=SHARE]
    #[arg(long, value_name = "NAME")]
    local: Option<String>,
    /// A roadmap's metric: euclidean (default), scaled-euclidean[:s=SHARE] or swept[:shortlist=N]
    #[arg(long, value_name = "NAME")]
    metric: Option<String>,
    /// none (default), or ibl[:k=N,threshold=SHARE,thin=SHARE,adaptive=BOOL,…]: learn which checks fail
    #[arg(long, value_name = "NAME")]
    filter: Option<String>,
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
}

impl Planning {
    pub(crate) fn has_limit(&self) -> bool {
        self.time_limit.is_some() || self.max_iterations.is_some() || self.max_checks.is_some()
    }

    /// The options for a command that gives all its threads to one problem.
    pub(crate) fn options_for_one_problem(&self) -> Result<Options, pathlore::Error> {
        set_given(self.options()?, &[("threads", &self.threads.map(|count| count.to_string()))])
    }

    pub(crate) fn options(&self) -> Result<Options, pathlore::Error> {
        let given = [
            ("planner", &self.planner),
            ("sampler", &self.sampler),
            ("connect", &self.connect),
            ("local", &self.local),
            ("metric", &self.metric),
            ("filter", &self.filter),
            ("pbh", &self.pbh),
            ("pbh-rule", &self.pbh_rule),
            ("seed", &self.seed),
            ("time-limit", &self.time_limit),
            ("max-iterations", &self.max_iterations),
            ("max-checks", &self.max_checks),
            ("step", &self.step),
            ("no-simplify", &self.no_simplify.then(|| "true".into())),
        ];
        set_given(self.checking.options()?, &given)
    }
}

impl Checking {
    pub(crate) fn options(&self) -> Result<Options, pathlore::Error> {
        let given = [
            ("checker", &self.checker),
            ("simd", &self.simd),
            ("margin", &self.margin),
            ("self-margin", &self.self_margin),
            ("limit-tolerance", &self.limit_tolerance),
        ];
        set_given(Options::default(), &given)
    }
}

fn set_given(
    mut options: Options,
    given: &[(&str, &Option<String>)],
) -> Result<Options, pathlore::Error> {
    for (name, value) in given {
        if let Some(value) = value {
            options.set(name, value)?;
        }
    }
    Ok(options)
}

pub(crate) fn package(text: &str) -> Result<(String, PathBuf), String> {
    let (name, folder) = text.split_once('=').ok_or("expected NAME=DIR")?;
    Ok((name.to_owned(), folder.into()))
}
