//! Configurations near a contact that may be out of it. Nothing here is trusted: a proof follows.

use pathlore_cspace::Random;
use pathlore_kinematics::{Group, InverseKinematics, Pose, PoseGoal, Region, Vec3};

/// How far beyond parting the bodies are taken, in metres. The further, the easier the search.
const HEIGHTS: [f64; 3] = [1e-2, 2e-3, 2e-4];
/// So many random motions follow the straight ones.
const RANDOM_TRIES: usize = 240;

/// A link that must move.
pub(crate) struct Push {
    pub(crate) link: usize,
    /// Its point that should go straight, in its own frame.
    pub(crate) point: Vec3,
    /// The shift in the world that parts it from another body.
    pub(crate) shift: Vec3,
}

/// First those that lift each link straight, then those that let it tilt, and then random ones.
///
/// `movers` are all links of the contacts, and `levers` the metres that a unit of each component moves.
pub(crate) fn ways_out<'a>(
    group: &'a Group,
    q: &'a [f64],
    pushes: &'a [Push],
    (movers, levers): (&[usize], Vec<f64>),
) -> impl Iterator<Item = Vec<f64>> + 'a {
    let straight = [true, false].into_iter().flat_map(move |is_level| {
        HEIGHTS.into_iter().map(move |height| lifted(group, q, pushes, height, is_level))
    });
    let depth = pushes.iter().map(|push| push.shift.length()).fold(0.0, f64::max);
    let moving = Vec::from_iter(InverseKinematics::for_links(group, movers).coordinates());
    let mut random = Random::from_seed(0);
    let scattered = (0..RANDOM_TRIES).map(move |index| {
        let reach = 2.0 * (HEIGHTS[index % HEIGHTS.len()] + depth);
        let (mut drawn, mut moved) = (q.to_vec(), q.to_vec());
        group.space().map_unit_cube(|| random.unit(), &mut drawn);
        for ((component, at), lever) in group.space().components().zip(&levers) {
            if moving.contains(&at) && random.below(2) == 0 {
                // A lever is that of the link that moves most, which may not be the one in contact.
                let travel = reach * 10_f64.powf(random.between(-0.5, 0.7)) / lever;
                let share = (travel / component.distance(&q[at..], &drawn[at..])).min(1.0);
                component.interpolate(&q[at..], &drawn[at..], share, &mut moved[at..]);
            }
        }
        moved
    });
    straight.chain(scattered)
}

/// As near as the joints get to moving the links `height` beyond their shifts.
fn lifted(group: &Group, q: &[f64], pushes: &[Push], height: f64, is_level: bool) -> Vec<f64> {
    let (poses, frame) = (group.link_poses(q), |push: &Push| group.mount(push.link).0);
    let mut goals: Vec<PoseGoal> = Vec::new();
    for (index, push) in pushes.iter().enumerate() {
        // Links that move as one get one goal, between the ways that each should go.
        let together = pushes.iter().filter(|other| frame(other) == frame(push));
        if frame(push) == 0 || pushes[..index].iter().any(|other| frame(other) == frame(push)) {
            continue;
        }
        let way = together
            .clone()
            .map(|it| it.shift.normalize_or_zero())
            .sum::<Vec3>()
            .normalize_or_zero();
        let needed = |it: &Push| it.shift.length() / way.dot(it.shift.normalize_or_zero()).max(0.2);
        let length = height + together.map(needed).fold(0.0, f64::max);
        let center = poses[push.link].transform_point(push.point) + length * way;
        let mut goal =
            PoseGoal::new(push.link, Pose::from_parts(center, poses[push.link].rotation));
        goal.point = push.point;
        goal.region = Some(Region::Ball { center, radius: 1e-3 * length });
        goal.angle_tolerances = Vec3::splat(1e-3 * length);
        goal.orientation = goal.orientation.filter(|_| is_level);
        goals.push(goal);
    }
    let (links, mut moved) = (Vec::from_iter(goals.iter().map(|goal| goal.link)), q.to_vec());
    InverseKinematics::for_links(group, &links).reach_poses(&goals, &mut moved);
    moved
}
