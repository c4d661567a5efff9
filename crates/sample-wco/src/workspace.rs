use foldhash::HashMap;
use pathlore_collision::{Obstacle, Robot, Scene};
use pathlore_cspace::Context;
use pathlore_kinematics::{Bounds, Group, Pose, Vec3};

use crate::cells::{CellId, Cells, Obstacles};
use crate::features::{Body, Outline};
use crate::lift::{Aim, Lift};
use crate::region::Placings;
use crate::stop::Stop;
use crate::{FeatureSet, LinkSet, WcoError, WcoSettings};

/// The most vertices of one body's hull that are features.
const MAX_VERTICES: usize = 13;
/// Bodies get fewer vertices, down to two, so that the robot has about this many in all.
const ALL_VERTICES: usize = 24;
/// Of more bodies than this, an even selection has features.
const MAX_BODIES: usize = 16;
/// No cell is halved that is as small as this share of the thinnest body.
const FINEST: f64 = 0.5;
/// Numerical lifting may miss its point by this share of the cell's size.
const TOLERANCE: f64 = 0.01;

/// A robot's features, and the cells that they move among.
pub(crate) struct Workspace {
    pub(crate) cells: Cells,
    pub(crate) lifts: Vec<Lift>,
    group: Group,
    poses: Vec<Pose>,
    /// The middle of the passage at each cell where it has been sought.
    ridges: HashMap<CellId, Vec3>,
}

/// Which bodies have features.
#[derive(Clone, Copy)]
pub(crate) enum Bodies {
    AsSet,
    /// Only the one furthest from the base.
    Furthest,
}

impl Workspace {
    pub(crate) fn new(
        (robot, group, scene): (&Robot, &Group, &Scene),
        settings: &WcoSettings,
        which: Bodies,
        stop: &Stop<'_>,
    ) -> Result<Self, WcoError> {
        settings.validate()?;
        if group.link_count() != robot.tree().links().len() {
            return Err(WcoError::ForeignGroup);
        }
        let placings = Placings::new(group);
        let bodies = choose_bodies(Body::all(robot, group), &placings, settings.links, which)?;
        let most = (ALL_VERTICES / bodies.len()).clamp(2, MAX_VERTICES);
        let outline = |body: &Body| {
            let flat = placings.flat_axes(body.frame);
            let normal = if flat.element_sum() == 1.0 { flat } else { Vec3::ZERO };
            body.outline(
                robot,
                group,
                placings.pose(body.frame).rotation.inverse() * normal,
                most,
                stop,
            )
        };
        let outlines: Vec<Outline> = bodies.iter().map(outline).collect::<Result<_, _>>()?;

        let mut lifts = Vec::new();
        for (body, Outline { middle, hull, spine, .. }) in bodies.iter().zip(&outlines) {
            let middle = Some(*middle).filter(|_| settings.features != FeatureSet::Hull);
            let hull = hull.iter().copied().filter(|_| settings.features != FeatureSet::Middle);
            lifts.extend(Lift::all(
                group,
                &placings,
                body.links[0],
                *spine,
                middle.into_iter().chain(hull),
            ));
        }

        let region = region(&placings, &bodies, &outlines);
        let stops_a_link = |obstacle: &&Obstacle| {
            let mut links = bodies.iter().flat_map(|body| &body.links);
            links.any(|&link| !scene.allowed.allows(&robot.tree().links()[link], &obstacle.name))
        };
        let parts =
            scene.obstacles.iter().filter(stops_a_link).flat_map(|obstacle| &obstacle.parts);
        let finest =
            FINEST * outlines.iter().map(|outline| outline.thickness).fold(f64::MAX, f64::min);
        let obstacles = Obstacles::new(parts, region, stop)?;
        let cells = Cells::new(obstacles, region, finest, settings.max_cells, stop)?;
        Ok(Self {
            cells,
            lifts,
            ridges: HashMap::default(),
            group: group.clone(),
            poses: vec![Pose::IDENTITY; group.frame_count()],
        })
    }

    /// The cell of each feature at `q`, where it has one.
    #[inline]
    pub(crate) fn project(&mut self, q: &[f64]) -> impl Iterator<Item = Option<CellId>> {
        self.group.place_frames(q, &mut self.poses);
        self.lifts.iter().map(|lift| self.cells.locate(lift.project(&self.poses)))
    }

    /// Tries once to put a feature at a uniform point of `cell`, and returns that point.
    #[inline]
    pub(crate) fn lift(
        &mut self,
        context: &mut Context<'_>,
        feature: usize,
        cell: CellId,
        out: &mut [f64],
    ) -> Option<Vec3> {
        let target = self.cells.point_in(cell, context.random);
        let Bounds { lower, upper } = self.cells.bounds(cell);
        let aim =
            Aim { target, tolerance: TOLERANCE * (upper - lower).max_element(), heading: None };
        self.lifts[feature]
            .place(context, (&self.group, &mut self.poses), aim, out)
            .then_some(target)
    }

    /// Tries once to lay the spine of a feature's body from the middle of the passage at the first
    /// cell towards that at the second.
    pub(crate) fn align(
        &mut self,
        context: &mut Context<'_>,
        feature: usize,
        cells: [CellId; 2],
        out: &mut [f64],
    ) -> bool {
        // Most samples stray little, as the passage may be tight, and some as far as the cell.
        let stray = context.random.unit().powi(3);
        let [target, other] = cells.map(|cell| {
            let ridge = self.ridges.entry(cell).or_insert_with(|| self.cells.ridge(context, cell));
            ridge.lerp(self.cells.point_in(cell, context.random), stray)
        });
        let heading = Some((other - target) * (context.random.unit() - 0.5).signum());
        let aim = Aim { target, tolerance: 0.0, heading };
        self.lifts[feature].place(context, (&self.group, &mut self.poses), aim, out)
    }
}

fn choose_bodies(
    mut bodies: Vec<Body>,
    placings: &Placings<'_>,
    links: LinkSet,
    which: Bodies,
) -> Result<Vec<Body>, WcoError> {
    bodies.sort_by_key(|body| std::cmp::Reverse(body.depth));
    bodies.retain(|body| match links {
        LinkSet::All => true,
        LinkSet::Tips => body.is_tip,
        LinkSet::Auto => body.is_tip || placings.free_base(body.frame).is_some(),
    });
    if matches!(which, Bodies::Furthest) {
        bodies.truncate(1);
    }
    let stride = bodies.len().div_ceil(MAX_BODIES);
    if stride == 0 {
        Err(WcoError::NoShapes)
    } else {
        Ok(bodies.into_iter().step_by(stride).collect())
    }
}

/// The box to cut up: where the features can go, and flat along axes on which none moves.
///
/// On a free base it is where the bodies' middles can go. Walls often end at the base's bounds,
/// and a box that reached past them would show a way round.
fn region(placings: &Placings<'_>, bodies: &[Body], outlines: &[Outline]) -> Bounds {
    let points = bodies.iter().zip(outlines).flat_map(|(body, outline)| {
        let hull = if placings.free_base(body.frame).is_some() { &[][..] } else { &outline.hull };
        hull.iter().chain([&outline.middle]).map(|&point| (body.frame, point))
    });
    let Bounds { lower, upper } = placings.span(points);
    let flat = bodies.iter().fold(Vec3::ONE, |flat, body| flat * placings.flat_axes(body.frame));
    let height = placings.pose(bodies[0].frame).transform_point(outlines[0].middle);
    let level = |corner: Vec3| Vec3::select(flat.cmpeq(Vec3::ONE), height, corner);
    Bounds { lower: level(lower), upper: level(upper) }
}
