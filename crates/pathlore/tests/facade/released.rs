//! A program against the first release, which uses each public item of this crate as it was then.
//!
//! Never edit it to make it pass: users have programs like it.

use std::num::NonZeroUsize;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::time::Duration;

use pathlore::collision::{Obstacle, Part, Shape};
use pathlore::cspace::Sampler;
use pathlore::formats::{self, Micros, NamedQuery, NamedState, Place, RobotOptions};
use pathlore::kinematics::{Group, Pose, Vec3};
use pathlore::learn_ibl::IblTally;
use pathlore::planners::{Failure, Planner, Portfolio, Prm};
use pathlore::roadmap::{Builder, FileError, Roadmap};
use pathlore::{
    CheckerKind, Choices, Error, Growth, LoadError, MethodChoices, Options, PathFault, PbhLearning,
    Problem, RegionChoices, ResultLine, SavedRoadmap, SavedStore, Solver, Status, load_pbh,
    load_problem, save_pbh, scenes,
};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const SCENE: &str = "localrand/cluttered-easy";

#[test]
fn its_types_keep_their_traits() {
    fn plain<T: Clone + std::fmt::Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>() {}
    fn sendable<T: Default + Send>() {}
    plain::<(Options, CheckerKind, Error, PathFault, Choices, Growth, PbhLearning, ResultLine)>();
    sendable::<Solver>();
    assert_eq!(CheckerKind::default(), CheckerKind::Fast);
}

#[test]
fn options_are_fields_and_names() -> Outcome {
    let mut options = Options::default();
    (options.seed, options.checker, options.keep_search) = (3, CheckerKind::Reference, true);
    (options.collision.margin, options.planning.limits.time) =
        (0.001, Some(Duration::from_secs(60)));
    for (name, value) in [
        ("planner", "prm:nodes=40,cycles=true"),
        ("sampler", "ahs:pool=uniform+bridge,eta=0.2,costs=false"),
        ("connect", "anc-spatial:methods=k-closest+k-swept,k=4+6,shortlist=2,paper=true,gamma=0.2"),
        ("local", "rotate-at-s:s=0.3"),
        ("metric", "scaled-euclidean:s=0.7"),
        ("filter", "ibl:k=4,thin=0.5,adaptive=false"),
        ("no-simplify", "false"),
    ] {
        options.set(name, value)?;
    }
    options.validate()?;
    let Err(Error::Option { name, cause, .. }) = options.set("margin", "wide") else { panic!() };
    assert!(name == "margin" && cause.contains("`wide`"));

    let problem: Problem = load_problem(SCENE, &RobotOptions::default())?;
    let mut solver = Solver::new(options.over(&problem)?);
    let line: ResultLine = solver.solve("first", &problem)?;
    let ResultLine { status, certified, micros: Micros { plan, .. }, .. } = line;
    assert!(status == Status::Solved && certified && plan > 0.0);
    let Choices { methods, regions, .. } = solver.choices().ok_or("no choices")?;
    let (MethodChoices { name, .. }, RegionChoices { chosen, .. }) = (&methods[2], &regions[0]);
    assert_eq!((&**name, chosen.len()), ("k-swept:k=4", 4));
    assert!(matches!(solver.filter_tally(), Some(IblTally { forecasts: 1.., .. })));
    assert!(
        solver.solved_by().is_none() && solver.picture(&problem, &line)?.html().contains("first")
    );
    assert_eq!(solver.check(&problem, &line.path)?, None);
    let ends = [line.path[0].clone(), line.path[line.path.len() - 1].clone()];
    let PathFault { waypoint, fraction, .. } = solver.check(&problem, &ends)?.ok_or("no fault")?;
    assert!(waypoint == 0 && fraction > 0.0);
    assert!(matches!(load_problem("nowhere", &RobotOptions::default()), Err(LoadError::Scene(_))));
    Ok(())
}

#[test]
fn planners_are_put_together_by_hand() -> Outcome {
    let (problem, mut solver) = (scenes::build(SCENE)?, Solver::default());
    let named: Box<dyn Planner + '_> = solver.planner(&problem)?;
    solver.options.set("sampler", "wco")?;
    let sampler: Box<dyn Sampler + Send> = solver.sampler(&problem)?;
    assert_eq!(solver.using_wco(|wco| wco.cell_count() > 0), Some(true));
    solver.options = Options::default();
    let builder: Builder = solver.builder(&problem)?.with_sampler(sampler);
    let group = Group::new(problem.robot.tree(), &problem.joints, &problem.state, problem.bounds)?;
    let own = Prm::new(Builder::new(Roadmap::new(group.space())));
    for planner in [named, Box::new(Prm::new(builder)), Box::new(own)] {
        let mut portfolio = Portfolio::default().with_member("only", 1.0, planner);
        assert!(solver.solve_with("", &problem, &mut portfolio)?.certified);
    }
    let start = group.configuration(&problem.state);
    assert!(
        solver
            .using_context(&problem, |context, motions| motions.is_free(context, &start, &start))?
    );
    Ok(())
}

#[test]
fn roadmaps_stores_and_models_are_saved() -> Outcome {
    let (folder, problem, mut solver) =
        (tempfile::tempdir()?, scenes::build(SCENE)?, Solver::default());
    let file = |name: &str| folder.path().join(name);
    let mut roadmap: SavedRoadmap = solver.new_roadmap(&problem)?;
    let Growth { limit, tally, work, .. } = solver.grow_roadmap(&problem, &mut roadmap, 60)?;
    assert!(limit == None::<Failure> && tally.attempts > 0 && work.checks > 0);
    roadmap.save(file("map")).and(roadmap.save_graphml(file("map.xml")))?;
    let mut loaded = SavedRoadmap::load(file("map"))?;
    assert_eq!((loaded.roadmap().node_count(), loaded.header()), (60, roadmap.header()));
    assert!(solver.solve_on("", &problem, &mut loaded)?.certified);
    assert!(matches!(
        solver.solve_on("", &scenes::build("shelf")?, &mut loaded),
        Err(Error::Roadmap(_))
    ));

    solver.options.set("filter", "ibl:adaptive=false")?;
    let mut store: SavedStore = solver.new_store(&problem)?;
    solver.using_store(&problem, &mut store, |solver| solver.solve("", &problem))?;
    let saved: Result<(), FileError> = store.save(file("checks"));
    assert!(saved.is_ok() && !SavedStore::load(file("checks"))?.store().is_empty());

    let mut learning = PbhLearning::default();
    (learning.threads, learning.end_effector) = (NonZeroUsize::new(1), None);
    let settings = &mut learning.settings;
    (settings.intervals, settings.problems, settings.runs, settings.biases) = (1, 1, 1, 1);
    (settings.refinements, settings.max_steps) = (0, 20);
    save_pbh(file("model"), &Solver::default().learn_pbh(&problem, &learning, &mut |_| {})?)?;
    solver.options.set_pbh(load_pbh(file("model"))?);
    assert!(solver.solve("", &problem)?.certified);
    Ok(())
}

#[test]
fn problems_and_their_errors_are_those_of_formats() -> Outcome {
    let shelf: formats::Problem = scenes::build("shelf")?;
    let (robot, state, goals) =
        (Arc::clone(&shelf.robot), shelf.state.clone(), shelf.goals.clone());
    let mut problem =
        Problem::new(robot, Default::default(), state.clone(), shelf.joints, Vec::new())
            .with_queries(vec![NamedQuery::new("reach", state, goals)]);
    let ball = Part::new(Shape::Sphere { radius: 0.1 }, Pose::from_translation(5.0 * Vec3::X))?;
    assert_eq!(formats::extent(std::slice::from_ref(&ball)).map(|(lower, _)| lower.x), Some(4.9));
    problem.add_obstacle(Obstacle::new("ball", [ball]))?;
    problem.move_obstacle("ball", Pose::from_translation(Vec3::Z))?;
    let _: (&[NamedState], Obstacle) = (&shelf.states, problem.remove_obstacle("ball")?);
    assert!(matches!(problem.remove_obstacle("ball"), Err(formats::Error::Edit { .. })));
    assert!(matches!(problem.select_query("x"), Err(formats::Error::UnknownQuery { .. })));
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("bad.toml"), "version = 1\nrobot = 3")?;
    let error =
        formats::load_toml_problem(folder.path().join("bad.toml"), &Default::default(), None);
    let Err(formats::Error::Invalid { place: Place { position, .. }, .. }) = error else {
        panic!()
    };
    assert_eq!(position.map(|(line, _)| line), Some(2));
    assert_eq!(Solver::default().solve("", &problem)?.status, Status::Solved);
    Ok(())
}
