//! A user's strategies, in every place that takes a name; and the typed way in.

use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use pathlore::cspace::{Context, Expansion, Extension, Sampler, Uniform};
use pathlore::planners::{Planner, RrtConnect};
use pathlore::registry::{Kind, Member, Parts, PlannerStrategy, PolicyStrategy, Recipe, Site};
use pathlore::roadmap::{KClosest, Policy};
use pathlore::strategies::{self, PrmSettings};
use pathlore::{
    Error, LoadError, OptionFault, Options, Problem, ProblemBuilder, Registry, Solver, scenes,
};

use crate::command::expect;

const ARM: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/arm.urdf");

/// A plain strategy of each kind, which adds `step` to a count whenever it is used.
#[derive(Clone, Default)]
struct Counting {
    count: Arc<AtomicUsize>,
    step: usize,
}

impl Counting {
    fn note(&self) {
        self.count.fetch_add(self.step, Ordering::Relaxed);
    }
}

impl Sampler for Counting {
    fn sample(&mut self, context: &mut Context<'_>, out: &mut [f64]) -> bool {
        self.note();
        Uniform::default().sample(context, out)
    }
}

impl Expansion for Counting {
    fn expand(&mut self, context: &mut Context<'_>, step: &Extension<'_>, out: &mut [f64]) {
        self.note();
        context.space.interpolate(step.from, step.toward, step.fraction(context), out);
    }
}

impl PolicyStrategy for Counting {
    fn build(&self, site: &Site<'_>, parts: &Parts) -> Result<Box<dyn Policy + Send>, Error> {
        self.note();
        Ok(Box::new(KClosest::new(3).with_finder(parts.finder(site)?)))
    }
}

impl PlannerStrategy for Counting {
    fn build<'a>(
        &self,
        _: &'a Problem,
        site: &Site<'_>,
        _: &Parts,
    ) -> Result<Box<dyn Planner + 'a>, Error> {
        self.note();
        site.keep(Arc::new(self.clone()));
        Ok(Box::new(RrtConnect::default()))
    }
}

fn registry() -> (Registry, Arc<AtomicUsize>) {
    let count = Arc::<AtomicUsize>::default();
    let shared = count.clone();
    let read = move |given: &mut pathlore::registry::Parameters<'_>, _: &Registry| {
        let mut counting = Counting { count: shared.clone(), step: 1 };
        given.count("step", &mut counting.step)?;
        Ok(counting)
    };
    let mut registry = Registry::default();
    registry
        .add_sampler("my-sampler", "Counts", read.clone())
        .add_policy("my-policy", "Counts", read.clone())
        .add_expansion("my-rule", "Counts", read.clone())
        .add_planner("my-planner", "Counts", read);
    (registry, count)
}

fn options(registry: &Registry, words: &str) -> Result<Options, Error> {
    let mut options =
        Options::new(registry.clone()).with_time_limit(None).with_max_checks(2_000_000);
    for (name, value) in words.split(' ').filter_map(|pair| pair.split_once(':')) {
        options.set(name, value)?;
    }
    options.validate().map(|()| options)
}

#[test]
fn a_registered_strategy_works_wherever_a_name_does() {
    let ((registry, count), problem) =
        (registry(), scenes::build("localrand/cluttered-easy").unwrap());
    for words in [
        "sampler:my-sampler:step=1000",
        "expand:my-rule:step=1000",
        "planner:my-planner:step=1000",
        "planner:prm connect:my-policy:step=1000",
        "planner:prm:nodes=50 sampler:ahs:pool=uniform+my-sampler(step=1000)",
        "planner:prm connect:anc:methods=k-closest+my-policy(step=1000),k=5+8",
        "planner:auto:with=my-planner(step=1000,weight=2)",
        "planner:auto:only=my-sampler(step=1000)",
        "planner:auto:only=my-rule(step=1000)+my-policy(step=1000)",
        "planner:auto:only=lazy-prm(nodes=5,sampler=my-sampler(step=1000))",
    ] {
        let line = pathlore::plan(&problem, &options(&registry, words).unwrap()).unwrap();
        let counted = count.swap(0, Ordering::Relaxed);
        assert!(line.certified && counted > 0 && counted % 1000 == 0, "{words}: {counted}");
    }
}

#[test]
fn reports_know_a_users_strategy_by_its_name() {
    let ((mut registry, _), problem) =
        (registry(), scenes::build("localrand/cluttered-easy").unwrap());
    let solved = |options: Options| {
        let mut solver = Solver::new(options);
        assert!(solver.solve("", &problem).unwrap().certified);
        solver
    };
    let anc = solved(
        options(&registry, "planner:prm connect:anc:methods=k-closest+my-policy,k=5+8").unwrap(),
    );
    let names = Vec::from_iter(anc.choices().unwrap().methods.iter().map(|method| &*method.name));
    assert_eq!(names, ["k-closest:k=5", "k-closest:k=8", "my-policy"]);
    let auto = solved(options(&registry, "planner:auto:only=my-sampler").unwrap());
    assert_eq!(auto.solved_by(), Some("prm+my-sampler"));

    registry.add_to_auto(Member::new(
        "mine",
        1.0,
        Recipe::new(Counting { step: 7, ..Counting::default() }),
    ));
    assert_eq!(solved(Options::new(registry.clone())).kept::<Counting>().unwrap().step, 7);
    let listing = registry.list(Kind::Sampler).pop().unwrap();
    assert_eq!((listing.name, listing.parameters), ("my-sampler", vec![("step", "1".to_owned())]));
}

#[test]
fn a_problem_file_may_name_a_registered_strategy() {
    let (folder, (registry, count)) = (tempfile::tempdir().unwrap(), registry());
    let file = folder.path().join("wall.toml");
    let text = "version = 1\nbounds = { lower = [-2, -2], upper = [2, 2] }\n\
        robot = { base = 'planar', sphere.radius = 0.1 }\nobstacle = { box = [0.2, 2, 1] }\n\
        query = { start = [-1, 0, 0], goal = [1, 0, 0] }\nsettings.sampler = 'my-sampler'";
    fs::write(&file, text).unwrap();
    let error = pathlore::load_problem(&file, &Default::default()).unwrap_err().to_string();
    assert!(
        error.contains("wall.toml:6") && error.contains("`my-sampler` is not one of"),
        "{error}"
    );

    let options = Options::new(registry);
    let problem = pathlore::load_problem_for(&file, &Default::default(), &options).unwrap();
    assert!(
        pathlore::plan(&problem, &options).unwrap().certified && count.load(Ordering::Relaxed) > 0
    );
}

#[test]
fn faults_can_be_matched() {
    let fault = |words: &str| match options(&registry().0, words) {
        Err(Error::Option { fault, .. }) => fault,
        other => panic!("{words}: {other:?}"),
    };
    assert!(matches!(fault("speed:3"), OptionFault::UnknownOption { .. }));
    assert!(
        matches!(fault("sampler:best"), OptionFault::UnknownName { known, .. } if known.contains(&"my-sampler"))
    );
    assert!(
        matches!(fault("expand:my-rule:pace=1"), OptionFault::UnknownParameter { known, .. } if known == ["step"])
    );
    assert!(matches!(fault("expand:my-rule:step=x"), OptionFault::Parameter { key: "step", .. }));
    assert!(matches!(
        fault("planner:my-planner sampler:halton"),
        OptionFault::Clash { with: "planner", .. }
    ));
    assert!(matches!(fault("planner:auto:with=prm(nodes=3"), OptionFault::BadValue { .. }));
    assert!(
        fault("planner:auto:with=kpiece(sampler=halton)").to_string().contains("its own nodes")
    );
    assert!(
        fault("planner:auto:with=wco(connect=k-random,metric=swept)")
            .to_string()
            .contains("no distances")
    );
}

#[test]
fn typed_settings_give_what_their_names_give() {
    let problem = scenes::build("localrand/cluttered-easy").unwrap();
    let named = "planner:prm sampler:halton connect:local-rand:k=4,pool=9 local:rotate-at-s seed:3";
    let typed = Options::default()
        .with_planner(PrmSettings::default())
        .with_sampler(strategies::Halton::default())
        .with_policy(strategies::LocalRand::new(4, 9))
        .with_local(strategies::RotateAtS::default());
    let path = |options: &Options| pathlore::plan(&problem, options).unwrap().path;
    assert_eq!(
        path(&typed.clone().with_seed(3)),
        path(&options(&Registry::default(), named).unwrap())
    );
    assert_ne!(path(&typed.clone().with_seed(3)), path(&typed));
}

#[test]
fn a_setting_at_its_default_value_overrides_the_problems() {
    let mut problem = scenes::build("shelf").unwrap();
    problem.settings =
        [("seed", "5"), ("margin", "0.01")].map(|(a, b)| (a.into(), b.into())).into();
    let merged = Options::default().with_seed(0).over(&problem).unwrap();
    assert_eq!((merged.seed, merged.collision.margin), (0, 0.01));
    assert_eq!(Options::default().with_margin(0.0).over(&problem).unwrap().collision.margin, 0.0);
}

#[test]
fn a_problem_is_built_from_a_urdf() {
    let arm = ProblemBuilder::new(ARM).with_start([0.0, 0.5]);
    let problem = arm.clone().with_goal_position("hand", [0.4, 0.4, 0.0]).build().unwrap();
    let line = pathlore::plan(&problem, &Options::default()).unwrap();
    let [a, b] = line.path.last().unwrap()[..] else { panic!("{line}") };
    assert!(
        (0.4 * (a.cos() + (a + b).cos()) - 0.4).hypot(0.4 * (a.sin() + (a + b).sin()) - 0.4)
            <= 1e-4
    );

    assert!(matches!(
        arm.clone().with_goal([1.0]).build(),
        Err(LoadError::WrongLength { end: "goal", .. })
    ));
    assert!(matches!(arm.clone().with_group("leg").build(), Err(LoadError::UnknownGroup { .. })));
    assert!(matches!(arm.with_box("bad", [-1.0; 3], [0.0; 3]).build(), Err(LoadError::Shape(_))));
}

#[test]
fn the_command_lists_the_registry() {
    let listed = expect(".", "strategies", 0, "k=10, pool=");
    let help = expect(".", "plan --help", 0, "uniform, halton");
    for name in Kind::ALL.iter().flat_map(|&kind| Registry::default().names(kind)) {
        assert!(listed.contains(name) && help.contains(name), "{name}");
    }
}
