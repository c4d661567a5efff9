//! The projection in which KPIECE counts coverage, and its cells.

use std::sync::Arc;

use pathlore_cspace::{Component, Context, Space, wrap_angle};

use super::grid::Place;
use crate::Failure;

/// Maps a configuration to up to three numbers; the others stay constant.
pub(super) type Project = Arc<dyn Fn(&[f64]) -> [f64; 3] + Send + Sync>;

/// The extent of a projection is measured on this many random configurations.
const PROBES: usize = 64;
/// By default a cube about all of it has this many cells: 80 by 80 in the plane.
const CELLS: f64 = 6400.0;

pub(super) struct Coverage {
    project: Project,
    /// The axes along which the projection varies.
    axes: Vec<usize>,
    cell: f64,
}

impl Coverage {
    pub(super) fn new(
        context: &mut Context<'_>,
        project: Option<Project>,
        cell: Option<f64>,
    ) -> Result<Self, Failure> {
        let project = project.unwrap_or_else(|| widest_components(&context.gauge));
        let mut q = vec![0.0; context.space.coordinate_count()];
        let mut ends = [(f64::INFINITY, f64::NEG_INFINITY); 3];
        for _ in 0..PROBES {
            context.space.map_unit_cube(|| context.random.unit(), &mut q);
            for ((lower, upper), value) in ends.iter_mut().zip(project(&q)) {
                (*lower, *upper) = (lower.min(value), upper.max(value));
            }
        }
        let extents = ends.map(|(lower, upper)| upper - lower);
        let widest = extents.into_iter().fold(0.0, f64::max);
        let axes: Vec<_> = (0..3).filter(|&axis| extents[axis] > 1e-6 * widest).collect();
        match cell {
            Some(cell) if !(cell > 0.0 && cell.is_finite()) => Err(Failure::BadSetting(format!(
                "the cell must be a finite length above zero, not {cell}"
            ))),
            _ => {
                let cell = cell.unwrap_or(widest / CELLS.powf(1.0 / axes.len().max(1) as f64));
                Ok(Self { project, axes, cell })
            }
        }
    }

    pub(super) fn axes(&self) -> usize {
        self.axes.len()
    }

    pub(super) fn place(&self, q: &[f64]) -> Place {
        let point = (self.project)(q);
        let index = |&axis: &usize| (point[axis] / self.cell).floor() as i32;
        std::array::from_fn(|slot| self.axes.get(slot).map_or(0, index))
    }
}

/// The two components along which the gauge is widest.
fn widest_components(gauge: &Space) -> Project {
    let width = |&((component, _), weight): &((Component, usize), f64)| match component {
        Component::Interval { lower, upper } => weight * (upper - lower),
        _ => weight * std::f64::consts::PI,
    };
    let mut components: Vec<_> = gauge.components().zip(gauge.weights().iter().copied()).collect();
    components.sort_by(|a, b| width(b).total_cmp(&width(a)));
    components.truncate(2);
    Arc::new(move |q| {
        let value = |&((component, at), weight): &((Component, usize), f64)| match component {
            Component::Circle => weight * wrap_angle(q[at]),
            Component::Rotation => weight * component.distance(&q[at..], &[0.0, 0.0, 0.0, 1.0]),
            _ => weight * q[at],
        };
        std::array::from_fn(|slot| components.get(slot).map_or(0.0, value))
    })
}
