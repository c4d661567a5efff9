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

/// The balls are fitted to about this many of a mesh's triangles, and then grown to hold the rest.
const SAMPLE: usize = 400;

/// Balls that hold all of `triangles`, at least one.
pub(crate) fn cover_triangles(
    triangles: impl ExactSizeIterator<Item = [Vec3; 3]> + Clone,
    size: f64,
) -> Vec<Ball> {
    let stride = triangles.len().div_ceil(SAMPLE);
    let is_long = |[a, b, c]: &[Vec3; 3]| {
        a.distance_squared(*b).max(a.distance_squared(*c)) > 0.1 * size * size
    };
    let mut sample = Vec::from_iter(triangles.clone().step_by(stride));
    if stride == 1 {
        return fit(sample);
    }
    let long = Vec::from_iter(triangles.clone().filter(is_long));
    sample.extend(long.iter().step_by(long.len().div_ceil(SAMPLE).max(1)));
    let mut balls = fit(sample);
    triangles.for_each(|triangle| take_in(&mut balls, triangle, 8));
    balls
}

/// Grows the ball that needs it least until it holds `triangle`, which is halved up to `cuts` times
/// if that would take much.
fn take_in(balls: &mut [Ball], triangle: [Vec3; 3], cuts: u32) {
    let square = |ball: &Ball| {
        triangle.iter().map(|it| it.distance_squared(ball.center)).fold(0.0, f64::max)
    };
    if balls.iter().any(|ball| square(ball) <= ball.radius * ball.radius) {
        return;
    }
    let growth = |ball: &Ball| square(ball).sqrt() - ball.radius;
    let Some(best) = balls.iter_mut().min_by(|a, b| growth(a).total_cmp(&growth(b))) else {
        return;
    };
    let side = |first: usize| triangle[first].distance(triangle[(first + 1) % 3]);
    let first = (0..3).max_by(|&a, &b| side(a).total_cmp(&side(b))).unwrap_or(0);
    if cuts == 0 || growth(best).min(0.1 * side(first)) < 0.01 * best.radius {
        best.radius = square(best).sqrt().next_up();
    } else {
        let [a, b, c] = [0, 1, 2].map(|step| triangle[(first + step) % 3]);
        [a, b].into_iter().for_each(|end| take_in(balls, [end, a.midpoint(b), c], cuts - 1));
    }
}

/// Halves the largest cell of the surface again and again, and keeps the stage of least volume.
fn fit(triangles: Vec<[Vec3; 3]>) -> Vec<Ball> {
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
        cell_centers(lower, upper, Vec3::splat(8.0)).filter(holds).count() * (50 + balls.len())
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
    const PASSES: u32 = 5;
    let points = triangles.as_flattened();
    let furthest = |from: Vec3| {
        let further = |(far, most): (Vec3, f64), &point: &Vec3| {
            let square = point.distance_squared(from);
            if square > most { (point, square) } else { (far, most) }
        };
        points.iter().fold((from, 0.0), further)
    };
    let (first, _) = furthest(points[0]);
    let mut outliers = vec![first, furthest(first).0];
    let (mut center, mut best) =
        (first.midpoint(outliers[1]), Ball { center: first, radius: f64::INFINITY });
    for pass in 0..PASSES {
        let (far, square) = furthest(center);
        if square.sqrt() < best.radius {
            best = Ball { center, radius: square.sqrt() };
        }
        outliers.push(far);
        // Bădoiu and Clarkson: ever smaller steps towards the furthest point.
        for round in 0..8 {
            let far = outliers
                .iter()
                .max_by(|a, b| a.distance_squared(center).total_cmp(&b.distance_squared(center)));
            center =
                center.lerp(*far.unwrap_or(&center), f64::from(4 * (round + pass) + 8).recip());
        }
    }
    best
}
