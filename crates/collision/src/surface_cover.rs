//! A few balls that together hold a surface of triangles.

use pathlore_kinematics::Vec3;

use crate::ball::Ball;

/// The most balls in the cover of any shape.
pub(crate) const MAX_BALLS: usize = 8;

pub(crate) fn cell_centers(lower: Vec3, upper: Vec3, counts: Vec3) -> impl Iterator<Item = Vec3> {
    let (cell, counts) = ((upper - lower) / counts, counts.to_array().map(|count| count as u32));
    (0..counts.iter().product()).map(move |index: u32| {
        let place =
            [index % counts[0], index / counts[0] % counts[1], index / counts[0] / counts[1]];
        lower + cell * (Vec3::from(place.map(f64::from)) + 0.5)
    })
}

/// Halves the largest cell of the surface again and again, and keeps the stage of least volume.
pub(crate) fn cover_triangles(triangles: Vec<[Vec3; 3]>) -> Vec<Ball> {
    let mut cells = vec![(ball_around(&triangles), triangles)];
    let mut stages = vec![vec![cells[0].0]];
    for _ in 1..MAX_BALLS {
        cells.sort_by(|a, b| a.0.radius.total_cmp(&b.0.radius));
        let Some((_, largest)) = cells.pop() else { break };
        let halves = halve(&largest).into_iter().filter(|half| !half.is_empty());
        cells.extend(halves.map(|half| (ball_around(&half), half)));
        stages.push(cells.iter().map(|&(ball, _)| ball).collect());
    }
    let (lower, upper) = Ball::bounds(&stages.concat());
    let cost = |balls: &Vec<Ball>| {
        let holds =
            |p: &Vec3| balls.iter().any(|b| b.center.distance_squared(*p) < b.radius * b.radius);
        // A further ball must save a little volume to be worth its test.
        cell_centers(lower, upper, Vec3::splat(12.0)).filter(holds).count() * (50 + balls.len())
    };
    stages.into_iter().min_by_key(cost).unwrap_or_default()
}

/// Cuts the triangles by the plane through the middle of their longest side.
fn halve(triangles: &[[Vec3; 3]]) -> [Vec<[Vec3; 3]>; 2] {
    let points = triangles.as_flattened().iter().copied();
    let lower = points.clone().fold(Vec3::INFINITY, Vec3::min);
    let upper = points.fold(Vec3::NEG_INFINITY, Vec3::max);
    let axis = (upper - lower).max_position();
    let middle = lower[axis].midpoint(upper[axis]);
    let mut halves = [Vec::new(), Vec::new()];
    for triangle in triangles {
        let sides = triangle.map(|corner| usize::from(corner[axis] > middle));
        let Some(lone) =
            (0..3).find(|&i| sides[i] != sides[(i + 1) % 3] && sides[i] != sides[(i + 2) % 3])
        else {
            halves[sides[0]].push(*triangle);
            continue;
        };
        let [tip, a, b] = [0, 1, 2].map(|step| triangle[(lone + step) % 3]);
        let cut = |end: Vec3| tip.lerp(end, (middle - tip[axis]) / (end[axis] - tip[axis]));
        halves[sides[lone]].push([tip, cut(a), cut(b)]);
        halves[1 - sides[lone]].extend([[cut(a), a, b], [cut(a), b, cut(b)]]);
    }
    halves
}

/// Fits a ball to a growing handful of the furthest points, so that few passes see them all.
fn ball_around(triangles: &[[Vec3; 3]]) -> Ball {
    const PASSES: usize = 8;
    let points = triangles.as_flattened();
    let mut outliers = Vec::new();
    let mut center = points[0];
    let mut best = Ball { center, radius: f64::INFINITY };
    for _ in 0..PASSES {
        let (mut far, mut square) = (center, 0.0);
        for &point in points {
            if point.distance_squared(center) > square {
                (far, square) = (point, point.distance_squared(center));
            }
        }
        if square.sqrt() < best.radius {
            best = Ball { center, radius: square.sqrt() };
        }
        outliers.push(Ball { center: far, radius: 0.0 });
        center = Ball::enclosing(&outliers).center;
    }
    best
}
