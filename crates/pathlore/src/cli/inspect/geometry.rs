use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};

use pathlore_collision::{Mesh, Obstacle, Part, Shape};
use pathlore_formats::extent;
use pathlore_kinematics::{Pose, Vec3};

use super::table::{numbers, suspect};

/// A lone mesh or cloud with a side longer than this may be in millimetres.
const LARGE: f64 = 50.0;

/// A row for a body: its name, its shapes, and the size and middle of the box around them.
/// No box holds a plane, so each gives a point and its normal.
pub(super) fn row(name: &str, parts: &[Part]) -> Vec<String> {
    let (mut kinds, mut triangles) = (BTreeMap::new(), 0);
    for part in parts {
        triangles += part.shape().mesh().map_or(0, |mesh| mesh.triangles().len());
        *kinds.entry(part.shape().kind()).or_insert(0) += 1;
    }
    let mut shapes: Vec<String> =
        kinds.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
    shapes.extend((triangles > 0).then(|| format!("{triangles} triangles")));
    let points: usize =
        parts.iter().filter_map(|it| it.shape().cloud()).map(|it| it.points().len()).sum();
    shapes.extend((points > 0).then(|| format!("{points} points")));
    let boxed = extent(parts).map(|(lower, upper)| {
        let size = numbers(&(upper - lower).to_array(), " x ");
        (format!("{size} m"), format!("about {}", numbers(&lower.midpoint(upper).to_array(), ", ")))
    });
    let planes = parts.iter().filter(|part| matches!(part.shape(), Shape::Plane));
    let (sizes, places): (Vec<_>, Vec<_>) = boxed
        .into_iter()
        .chain(planes.map(|part| ("endless".into(), place_of_plane(part))))
        .unzip();
    vec![name.to_owned(), shapes.join(", "), sizes.join("; "), places.join("; ")]
}

fn place_of_plane(plane: &Part) -> String {
    let pose = plane.pose();
    let [point, normal] =
        [pose.translation, pose.rotation * Vec3::Z].map(|v| numbers(&v.to_array(), ", "));
    format!("through {point} with normal {normal}")
}

pub(super) fn describe_mesh(mesh: &Mesh, out: &mut dyn Write) -> io::Result<()> {
    let (vertices, triangles) = (mesh.vertices(), mesh.triangles());
    let parts = Vec::from_iter(Part::new(Shape::Mesh(mesh.clone()), Pose::IDENTITY));
    let mut uses: HashMap<(u32, u32), usize> = HashMap::new();
    for (a, b) in triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
        *uses.entry((a.min(b), a.max(b))).or_default() += 1;
    }
    let open = uses.iter().filter(|&((a, b), &count)| a != b && count == 1).count();
    let corners = triangles.iter().map(|triangle| triangle.map(|index| vertices[index as usize]));
    let flat = corners.filter(|&[a, b, c]| (b - a).cross(c - a) == Vec3::ZERO).count();
    writeln!(out, "Triangles: {}, of which {flat} have no area", triangles.len())?;
    writeln!(out, "Vertices: {}\nOpen edges: {open}", vertices.len())?;
    describe_size(&parts, "give it the scale 0.001 where it is used", out)
}

pub(super) fn describe_cloud(obstacle: &Obstacle, out: &mut dyn Write) -> io::Result<()> {
    for cloud in obstacle.clouds() {
        match (cloud.points().len(), cloud.voxel_size()) {
            (count, 0.0) => writeln!(out, "Points: {count}")?,
            (count, size) => {
                writeln!(out, "Occupied voxels of {} m: {count}", numbers(&[size], ""))?
            }
        }
    }
    describe_size(&obstacle.parts, "divide its numbers by 1000, since they are read as metres", out)
}

fn describe_size(parts: &[Part], mend: &str, out: &mut dyn Write) -> io::Result<()> {
    let (lower, upper) = extent(parts).unwrap_or_default();
    let [from, to] = [lower, upper].map(|corner| numbers(&corner.to_array(), ", "));
    writeln!(out, "Size: {} m, from {from} to {to}", numbers(&(upper - lower).to_array(), " x "))?;
    let large =
        ((upper - lower).max_element() > LARGE).then(|| format!("if it is in millimetres, {mend}"));
    suspect(out, large.as_slice())
}
