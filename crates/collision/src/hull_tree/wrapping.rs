//! A polyhedron of few corners around many points.

use pathlore_kinematics::Vec3;

/// Its faces' normals are the vectors of whole numbers up to this, both ways round.
const STEEPEST: i32 = 2;

/// Points whose hull holds all of `points`, which lie within `radius` of the origin. It is the meet
/// of the slabs that hold them in 49 directions.
pub(super) fn wrapping(points: &[glam::Vec3], radius: f64) -> Vec<Vec3> {
    let planes = Vec::from_iter(normals().flat_map(|normal| {
        let (least, most) = extent(points, normal.as_vec3());
        // This outweighs the rounding above, and the merging of corners below.
        [(normal, most + 1e-4 * radius), (-normal, 1e-4 * radius - least)]
    }));
    let mut corners: Vec<Vec3> = Vec::new();
    for (index, &(normal, offset)) in planes.iter().enumerate() {
        let (x, y) = normal.any_orthonormal_pair();
        let square = [x + y, y - x, -x - y, x - y].map(|it| normal * offset + 2.0 * radius * it);
        let others = planes.iter().enumerate().filter(|&(other, _)| other != index);
        for corner in others.fold(square.to_vec(), |face, (_, &plane)| clipped(face, plane)) {
            if corners.iter().all(|other| other.distance_squared(corner) > 1e-10 * radius * radius)
            {
                corners.push(corner);
            }
        }
    }
    corners
}

fn normals() -> impl Iterator<Item = Vec3> {
    let range = || -STEEPEST..=STEEPEST;
    let all = range().flat_map(move |x| range().flat_map(move |y| range().map(move |z| [x, y, z])));
    let distinct = all.filter(|&it| it > [0; 3] && it.iter().any(|value| value % 2 != 0));
    distinct.map(|it| Vec3::from(it.map(f64::from)).normalize())
}

fn extent(points: &[glam::Vec3], along: glam::Vec3) -> (f64, f64) {
    let (mut least, mut most) = ([f32::MAX; 8], [f32::MIN; 8]);
    for chunk in points.chunks(8) {
        for ((point, least), most) in chunk.iter().zip(&mut least).zip(&mut most) {
            let height = point.dot(along);
            *least = if height < *least { height } else { *least };
            *most = if height > *most { height } else { *most };
        }
    }
    (
        least.into_iter().fold(f32::MAX, f32::min).into(),
        most.into_iter().fold(f32::MIN, f32::max).into(),
    )
}

/// What is left of a convex `face` behind a plane.
fn clipped(face: Vec<Vec3>, (normal, offset): (Vec3, f64)) -> Vec<Vec3> {
    let height = |point: Vec3| point.dot(normal) - offset;
    if face.iter().all(|&corner| height(corner) <= 0.0) {
        return face;
    }
    let mut left = Vec::with_capacity(face.len() + 1);
    for (index, &from) in face.iter().enumerate() {
        let to = face[(index + 1) % face.len()];
        left.extend((height(from) <= 0.0).then_some(from));
        if (height(from) <= 0.0) != (height(to) <= 0.0) {
            left.push(from.lerp(to, height(from) / (height(from) - height(to))));
        }
    }
    left
}

#[cfg(test)]
mod tests {
    use pathlore_cspace::Random;

    use super::*;

    #[test]
    fn it_reaches_at_least_as_far_as_the_points_and_not_much_further() {
        let mut random = Random::from_seed(1);
        let mut unit = || Vec3::from([(); 3].map(|()| random.between(-1.0, 1.0))).normalize();
        for sides in [Vec3::ONE, Vec3::new(1.0, 0.3, 0.0), Vec3::X, Vec3::new(0.01, 1.0, 0.5)] {
            let turn = glam::DQuat::from_scaled_axis(unit() * sides.y);
            let points = Vec::from_iter((0..500).map(|_| (turn * (sides * unit())).as_vec3()));
            let corners = wrapping(&points, 1.0);
            for along in std::iter::repeat_with(&mut unit).take(500) {
                let inner =
                    points.iter().map(|it| it.as_dvec3().dot(along)).fold(f64::MIN, f64::max);
                let outer = corners.iter().map(|it| it.dot(along)).fold(f64::MIN, f64::max);
                assert!(inner <= outer && outer < inner + 0.25, "{inner} and {outer}");
            }
        }
    }
}
