//! Which point of a robot stands for all of it.

use pathlore_collision::Robot;
use pathlore_kinematics::{Group, Vec3};

/// The origin of a rigid body. For a linkage, the furthest link origin or middle of a shape beyond
/// the last joint of its longest chain.
pub(crate) fn find(robot: &Robot, group: &Group) -> (usize, Vec3) {
    let tree = robot.tree();
    let (mut depths, mut last_joint) = (vec![0; tree.links().len()], None);
    for &joint in tree.joints_from_root() {
        let (parent, child) = tree.joint_links(joint);
        depths[child] = depths[parent] + usize::from(group.mount(child).0 != group.mount(parent).0);
        if last_joint.is_none_or(|last| depths[child] > depths[tree.joint_links(last).1]) {
            last_joint = Some(joint);
        }
    }
    let last = last_joint.map_or(tree.root(), |joint| tree.joint_links(joint).1);
    if last_joint.is_none_or(|joint| tree.variables(joint).len() > 1) {
        return (last, Vec3::ZERO);
    }
    let links = (0..depths.len()).filter(|&link| group.mount(link).0 == group.mount(last).0);
    let points = links.flat_map(|link| {
        let middles = robot.parts(link).iter().map(|part| part.pose().translation);
        middles.chain([Vec3::ZERO]).map(move |point| (link, point))
    });
    let in_frame = |(link, point): (usize, Vec3)| group.mount(link).1.transform_point(point);
    let reach = |&point: &(usize, Vec3)| in_frame(point).length();
    let furthest =
        points.clone().max_by(|a, b| reach(a).total_cmp(&reach(b))).unwrap_or((last, Vec3::ZERO));
    // Between a gripper's fingers, and not on one of them.
    let ties: Vec<Vec3> =
        points.filter(|point| reach(point) >= 0.999 * reach(&furthest)).map(in_frame).collect();
    let middle = ties.iter().sum::<Vec3>() / ties.len() as f64;
    (furthest.0, group.mount(furthest.0).1.inverse_transform_point(middle))
}
