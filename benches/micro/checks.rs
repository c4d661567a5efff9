use std::hint::black_box;

use criterion::{BatchSize, Bencher, Criterion};
use pathlore::collision::{Checker, CheckerSettings, FastChecker, ReferenceChecker, Scene};
use pathlore::cspace::{Context, Metric, Motion, Random, SimdLevel, Space, Validity};
use pathlore::kinematics::Pose;
use pathlore::localplan::{MotionProof, Verdict};

use crate::worlds::{Arm, cave, clutter, configurations, rippled_ball};

type Ends = (Vec<f64>, Vec<f64>);

pub(crate) fn kinematics(criterion: &mut Criterion) {
    let Arm { group, .. } = Arm::new();
    let all = configurations(group.space(), 256, 1);
    let (mut next, mut poses) = (all.iter().cycle(), vec![Pose::IDENTITY; group.frame_count()]);
    criterion.bench_function("forward-kinematics", |bencher| {
        bencher.iter(|| next.next().map(|q| group.place_frames(q, black_box(&mut poses))));
    });
}

pub(crate) fn shelf(criterion: &mut Criterion) {
    let arm = Arm::new();
    let (space, scene) = (arm.group.space(), &arm.problem.scene);
    for level in SimdLevel::available() {
        let mut settings = CheckerSettings::default();
        settings.simd = level;
        let mut checker = arm.checker(scene, settings);
        criterion.bench_function(&format!("batch-check/{level}"), |b| {
            batch_checks(b, space, &mut checker)
        });
        criterion.bench_function(&format!("proof/{level}"), |b| proofs(b, space, &mut checker));
    }
    let reference = ReferenceChecker::new(
        arm.problem.robot.clone(),
        arm.group.clone(),
        scene,
        CheckerSettings::default(),
    );
    let mut reference = reference.expect("valid settings");
    criterion.bench_function("batch-check/reference", |b| batch_checks(b, space, &mut reference));
}

pub(crate) fn growing_scenes(criterion: &mut Criterion) {
    for count in [10, 100, 1_000, 10_000] {
        scene_costs(criterion, &format!("obstacles/{count}"), || clutter(count));
    }
    for count in [1_000, 10_000, 100_000, 1_000_000] {
        let surface = rippled_ball(0.85, count);
        scene_costs(criterion, &format!("triangles/{count}"), || cave(&surface));
    }
}

/// `build` must make a new scene each time, since a mesh keeps its tree.
fn scene_costs(criterion: &mut Criterion, name: &str, build: impl Fn() -> Scene) {
    let arm = Arm::new();
    let mut checker = arm.checker(&Scene::default(), CheckerSettings::default());
    criterion.bench_function(&format!("{name}/setup"), |bencher| {
        bencher.iter_batched_ref(&build, |scene| checker.set_scene(scene), BatchSize::PerIteration);
    });
    let mut ready: Option<FastChecker> = None;
    criterion.bench_function(&format!("{name}/check"), |bencher| {
        let checker =
            ready.get_or_insert_with(|| arm.checker(&build(), CheckerSettings::default()));
        batch_checks(bencher, arm.group.space(), checker);
    });
}

/// Motions of 1 rad from free configurations, as a tree's extensions are.
fn extensions(space: &Space, validity: &mut dyn Validity) -> Vec<Ends> {
    let pairs = configurations(space, 1000, 1).into_iter().zip(configurations(space, 1000, 2));
    let shorten = |(from, far): Ends| {
        let mut to = far.clone();
        space.interpolate(&from, &far, 1.0 / space.distance(&from, &far), &mut to);
        (from, to)
    };
    pairs.filter(|(from, _)| validity.is_valid(from)).map(shorten).collect()
}

fn batch_checks(bencher: &mut Bencher<'_>, space: &Space, validity: &mut dyn Validity) {
    let motions = extensions(space, validity);
    let fractions: [f64; 16] = std::array::from_fn(|step| (step + 1) as f64 / 16.0);
    let mut next = motions.iter().cycle();
    bencher.iter(|| {
        next.next().map(|(from, to)| validity.all_valid(&Motion::new(space, from, to), &fractions))
    });
}

fn proofs(bencher: &mut Bencher<'_>, space: &Space, validity: &mut dyn Validity) {
    let mut motions = extensions(space, validity);
    let (mut random, mut proof) = (Random::from_seed(1), MotionProof::default());
    let mut context = Context::new(space, validity, &mut random);
    motions.retain(|(from, to)| proof.prove(&mut context, from, to) == Verdict::Free);
    let mut next = motions.iter().cycle();
    bencher.iter(|| next.next().map(|(from, to)| proof.prove(&mut context, from, to)));
}
