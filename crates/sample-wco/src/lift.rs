//! From a point of the workspace to a configuration that puts a feature there.

use pathlore_cspace::Context;
use pathlore_kinematics::{Group, InverseKinematics, Pose, Vec3};

use crate::Feature;
use crate::region::{Placings, Slide, Swivel};
use crate::spine::Spine;

/// About what inverse kinematics takes, as [`Work::distances`](pathlore_cspace::Work::distances).
const SOLVING_WORK: u64 = 200;

/// A feature, with the means to place it.
pub(crate) struct Lift {
    pub(crate) feature: Feature,
    frame: usize,
    /// The feature in its frame.
    point: Vec3,
    /// One on each axis along which the feature can't move, and else zero.
    flat: Vec3,
    /// Where it is on those axes.
    rest: Vec3,
    method: Method,
    /// What turns its body, if that is on a free base.
    swivel: Option<Swivel>,
    spine: Option<Spine>,
}

/// Where to put a feature.
#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub(crate) target: Vec3,
    pub(crate) tolerance: f64,
    /// The way that its body's spine is to point. The spine's nearest point then stands in for it.
    pub(crate) heading: Option<Vec3>,
}

enum Method {
    /// Any posture and orientation will do: the base shifts it into place.
    Shift(Vec<Slide>),
    Solve(InverseKinematics),
}

impl Lift {
    /// For each of `points`, given in the frame that carries `link`.
    pub(crate) fn all(
        group: &Group,
        placings: &Placings<'_>,
        link: usize,
        spine: Option<Spine>,
        points: impl IntoIterator<Item = Vec3>,
    ) -> Vec<Self> {
        let (frame, mount) = group.mount(link);
        let (flat, base) = (placings.flat_axes(frame), placings.free_base(frame));
        let swivel = base.as_ref().and_then(|_| placings.swivel(frame));
        let solve = || Method::Solve(InverseKinematics::new(group, link));
        let lift = |point: Vec3| Self {
            feature: Feature { link, point: mount.inverse_transform_point(point) },
            frame,
            point,
            flat,
            rest: placings.pose(frame).transform_point(point),
            method: base.clone().map_or_else(solve, Method::Shift),
            swivel,
            spine,
        };
        points.into_iter().map(lift).collect()
    }

    /// Its body's spine, if that can be turned at will.
    pub(crate) fn spine(&self) -> Option<Spine> {
        self.swivel.and(self.spine)
    }

    /// Where the feature is, given the poses of all frames.
    #[inline]
    pub(crate) fn project(&self, poses: &[Pose]) -> Vec3 {
        poses[self.frame].transform_point(self.point)
    }

    /// Tries once to write a random configuration that puts the feature within `tolerance` of
    /// `target`, along the axes on which it can move. `poses` is scratch space.
    #[inline]
    pub(crate) fn place(
        &mut self,
        context: &mut Context<'_>,
        (group, poses): (&Group, &mut [Pose]),
        Aim { target, tolerance, heading }: Aim,
        out: &mut [f64],
    ) -> bool {
        context.space.map_unit_cube(|| context.random.unit(), out);
        let target = target + self.flat * (self.rest - target);
        match &mut self.method {
            Method::Solve(solver) => {
                context.work.distances += SOLVING_WORK;
                solver.reach_point(self.feature.point, target, tolerance, out)
            }
            Method::Shift(slides) => {
                group.place_frames(out, poses);
                let mut point = self.point;
                if let Some(((swivel, spine), heading)) = self.swivel.zip(self.spine).zip(heading) {
                    swivel.turn(poses[self.frame].rotation * spine.direction, heading, out);
                    group.place_frames(out, poses);
                    point = spine.center + (point - spine.center).project_onto(spine.direction);
                }
                let error = target - poses[self.frame].transform_point(point);
                slides.iter().all(|&Slide { coordinate, direction, limits }| {
                    out[coordinate] += error.dot(direction) / direction.length_squared();
                    (limits.0..=limits.1).contains(&out[coordinate])
                })
            }
        }
    }
}
