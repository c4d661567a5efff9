//! Bounds on input, far above real use.

pub(crate) const TEXT_BYTES: u64 = pathlore_exchange::text::MOST_BYTES;
pub(crate) const MESH_BYTES: u64 = 512 << 20;
/// Of YAML collections and of COLLADA nodes.
pub(crate) const DEPTH: usize = 128;
/// Of XML elements. It leaves room around COLLADA's nodes.
pub(crate) const XML_DEPTH: usize = 256;
/// Of one XML element.
pub(crate) const ATTRIBUTES: usize = 256;
/// Declared by an XML element and its ancestors together.
pub(crate) const NAMESPACES: usize = 128;
/// YAML values, XML nodes or placed COLLADA nodes in a file, with aliases and instances expanded.
pub(crate) const NODES: usize = 5_000_000;
/// Of one mesh.
pub(crate) const TRIANGLES: usize = 10_000_000;
/// Of one face. Cutting a concave face into triangles can take quadratic time.
pub(crate) const CORNERS: usize = 20_000;
/// Links of a robot, and groups of an SRDF.
pub(crate) const LINKS: usize = 4096;
/// Poses that one goal asks for at once.
pub(crate) const GOAL_POSES: usize = 32;
/// The constraints of one path.
pub(crate) const PATH_CONSTRAINTS: usize = 64;
