//! OctoMap's trees: the compact form of `.bt` files, and the full one of `.ot` files.

use pathlore_collision::{Cloud, Part, Shape, ShapeError};
use pathlore_kinematics::{Pose, Vec3};

use crate::syntax::words;

/// A voxel of the tree's resolution lies this far below its root.
const DEPTH: usize = 16;
const CUT: &str = "the tree ends before its last node: it may be cut short";
/// The kinds of tree, and the bytes that follow a node's log odds in the full form.
const KINDS: [(&str, usize); 3] = [("OcTree", 0), ("ColorOcTree", 3), ("OcTreeStamped", 0)];

/// The occupied voxels of a file, as one part for each size.
pub(super) fn read_file(bytes: &[u8]) -> Result<Vec<Part>, String> {
    let is_compact = bytes.starts_with(b"# Octomap OcTree binary file");
    if !is_compact && !bytes.starts_with(b"# Octomap OcTree file") {
        return Err("this is no OctoMap file: it doesn't begin with `# Octomap OcTree`".into());
    }
    let (mut rest, mut kind, mut size, mut resolution) = (bytes, "OcTree", None, None);
    loop {
        let end =
            rest.iter().position(|&byte| byte == b'\n').ok_or("the header has no `data` line")?;
        let line = str::from_utf8(&rest[..end]).unwrap_or_default();
        rest = &rest[end + 1..];
        match Vec::from_iter(line.split_whitespace().take(2))[..] {
            ["data"] => break,
            ["id", name] => kind = if name == "1" { "OcTree" } else { name },
            ["size", count] => size = count.parse::<usize>().ok(),
            ["res", length] => resolution = Some(words::local_number(length)?),
            _ => {}
        }
    }
    let (size, resolution) = size.zip(resolution).ok_or("the header needs a `size` and a `res`")?;
    let (parts, nodes) = read_tree(rest, (kind, is_compact), resolution)?;
    if nodes == size {
        Ok(parts)
    } else {
        Err(format!("the header declares {size} nodes, but the tree has {nodes}"))
    }
}

/// The occupied voxels of a tree without its header, and the number of its nodes.
pub(crate) fn read_tree(
    data: &[u8],
    (kind, is_compact): (&str, bool),
    resolution: f64,
) -> Result<(Vec<Part>, usize), String> {
    if !(resolution > 0.0 && resolution < 1e6) {
        return Err(format!("the resolution must be a length above zero, not {resolution}"));
    }
    let extra =
        KINDS.iter().find(|(name, _)| *name == kind).map(|it| it.1).or(is_compact.then_some(0));
    let extra = extra.ok_or_else(|| words::unknown("kind of tree", kind, &KINDS.map(|it| it.0)))?;
    let mut reader =
        Reader { rest: data, resolution, extra, nodes: 0, voxels: 0, centers: Default::default() };
    match data {
        [] => {}
        _ if is_compact => reader.compact(Vec3::ZERO, 0)?,
        _ => reader.full(Vec3::ZERO, 0)?,
    }
    if !reader.rest.iter().all(|byte| b"\0\r\n".contains(byte)) {
        return Err("there are data after the tree's last node".into());
    }
    let sizes = (0..=DEPTH).map(|depth| reader.size(depth));
    let levels = reader.centers.iter().zip(sizes).filter(|(centers, _)| !centers.is_empty());
    let part = |(centers, size): (&Vec<Vec3>, f64)| {
        Part::new(Shape::Cloud(Cloud::voxels(centers.iter().copied(), size)?), Pose::IDENTITY)
    };
    Ok((
        levels.map(part).collect::<Result<_, _>>().map_err(|cause| cause.to_string())?,
        reader.nodes,
    ))
}

struct Reader<'a> {
    rest: &'a [u8],
    resolution: f64,
    extra: usize,
    nodes: usize,
    voxels: usize,
    /// Of the occupied leaves at each depth.
    centers: [Vec<Vec3>; DEPTH + 1],
}

impl Reader<'_> {
    /// Two bits for each child: none, free, occupied, or a node that follows.
    fn compact(&mut self, center: Vec3, depth: usize) -> Result<(), String> {
        let codes = u16::from_le_bytes(self.take()?);
        self.nodes += 1;
        for child in 0..8 {
            let code = codes >> (2 * child) & 3;
            self.nodes += usize::from(matches!(code, 1 | 2));
            match code {
                2 => self.occupy(self.child_of(center, depth, child)?, depth + 1)?,
                3 => self.compact(self.child_of(center, depth, child)?, depth + 1)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// The log odds that it is occupied, and a bit for each child that follows.
    fn full(&mut self, center: Vec3, depth: usize) -> Result<(), String> {
        let odds = f32::from_le_bytes(self.take()?);
        self.rest.split_off(..self.extra).ok_or(CUT)?;
        let [children] = self.take()?;
        self.nodes += 1;
        if children == 0 && (odds >= 0.0 || odds.is_nan()) {
            return self.occupy(center, depth);
        }
        let mut present = (0..8).filter(|child| children >> child & 1 == 1);
        present.try_for_each(|child| self.full(self.child_of(center, depth, child)?, depth + 1))
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N], String> {
        let (bytes, rest) = self.rest.split_first_chunk().ok_or(CUT)?;
        self.rest = rest;
        Ok(*bytes)
    }

    fn size(&self, depth: usize) -> f64 {
        self.resolution * f64::from(1 << (DEPTH - depth))
    }

    fn child_of(&self, center: Vec3, depth: usize, child: u8) -> Result<Vec3, String> {
        let side = Vec3::from([0, 1, 2].map(|axis| f64::from(child >> axis & 1) - 0.5));
        (depth < DEPTH)
            .then(|| center + side * self.size(depth + 1))
            .ok_or_else(|| format!("the tree is deeper than {DEPTH} levels: it may be damaged"))
    }

    fn occupy(&mut self, center: Vec3, depth: usize) -> Result<(), String> {
        self.voxels += 1;
        self.centers[depth].push(center);
        if self.voxels > Cloud::MOST_POINTS {
            Err(ShapeError::TooManyPoints.to_string())
        } else {
            Ok(())
        }
    }
}
