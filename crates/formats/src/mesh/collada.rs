//! COLLADA's tree of nodes, which places the geometries.

use std::collections::HashMap;
use std::path::Path;

use glam::{DMat3, DMat4};
use pathlore_kinematics::Vec3;

use super::collada_geometry::{self, Ids, numbers};
use super::convention::Convention;
use super::soup::Soup;
use crate::syntax::words;
use crate::syntax::xml::{self, Element};
use crate::{Error, limits};

pub(super) fn read(file: &Path, text: String, convention: Convention) -> Result<Soup, Error> {
    xml::parse(file, text, "COLLADA", |root| {
        let ids = Ids::new(root);
        let scene = match root.child("scene").and_then(|s| s.child("instance_visual_scene")) {
            Some(instance) => ids.follow(instance, "url", "visual_scene")?,
            None => root.required_child("library_visual_scenes")?.required_child("visual_scene")?,
        };
        let mut graph =
            Graph { ids, convention, nodes: HashMap::new(), geometries: HashMap::new() };
        graph.add_node(scene, 0)?;
        let mut soup = Soup::default();
        let mut frame = DMat4::from_scale(Vec3::splat(unit(root)?));
        if convention == Convention::OmplApp {
            frame *= up_axis_onto_y(root);
        }
        graph.place(scene.key(), frame, &mut soup).map_err(|cause| scene.invalid(cause))?;
        Ok(soup)
    })
}

fn up_axis_onto_y(root: Element<'_>) -> DMat4 {
    let up = root.child("asset").and_then(|asset| asset.child("up_axis"));
    let [x, y, z] = match up.map(|up| up.text().trim()) {
        Some("Z_UP") => [Vec3::X, -Vec3::Z, Vec3::Y],
        Some("X_UP") => [Vec3::Y, -Vec3::X, Vec3::Z],
        _ => Vec3::AXES,
    };
    DMat4::from_mat3(DMat3::from_cols(x, y, z))
}

fn unit(root: Element<'_>) -> Result<f64, Error> {
    let Some(unit) = root.child("asset").and_then(|asset| asset.child("unit")) else {
        return Ok(1.0);
    };
    match words::local_number(unit.attribute("meter").unwrap_or("1")) {
        Ok(metres) if metres > 0.0 => Ok(metres),
        _ => Err(unit.invalid("the unit must be a positive number of metres")),
    }
}

struct Node {
    transform: DMat4,
    geometries: Vec<u32>,
    children: Vec<u32>,
    /// What it expands to.
    instances: usize,
    triangles: usize,
    height: usize,
}

/// Each node and geometry is read once, so the expanded size is known before anything is expanded.
struct Graph<'a> {
    ids: Ids<'a>,
    convention: Convention,
    nodes: HashMap<u32, Node>,
    geometries: HashMap<u32, Soup>,
}

impl<'a> Graph<'a> {
    fn add_node(&mut self, element: Element<'a>, depth: usize) -> Result<&Node, Error> {
        let height = self.nodes.get(&element.key()).map(|node| node.height);
        if depth + height.unwrap_or(0) > limits::DEPTH {
            let cause = format!("nodes form a cycle, or nest deeper than {}", limits::DEPTH);
            return Err(element.invalid(cause));
        }
        if height.is_none() {
            let node = self.read_node(element, depth)?;
            self.nodes.insert(element.key(), node);
        }
        Ok(&self.nodes[&element.key()])
    }

    fn read_node(&mut self, element: Element<'a>, depth: usize) -> Result<Node, Error> {
        let mut node = Node {
            transform: DMat4::IDENTITY,
            geometries: Vec::new(),
            children: Vec::new(),
            instances: 1,
            triangles: 0,
            height: 0,
        };
        for child in element.children() {
            match child.tag() {
                tag @ ("node" | "instance_node") => {
                    let target = if tag == "node" {
                        child
                    } else {
                        self.ids.follow(child, "url", "node")?
                    };
                    let below = self.add_node(target, depth + 1)?;
                    node.instances += below.instances;
                    node.triangles += below.triangles;
                    node.height = node.height.max(below.height + 1);
                    node.children.push(target.key());
                }
                "instance_geometry" => {
                    let target = self.ids.follow(child, "url", "geometry")?;
                    if !self.geometries.contains_key(&target.key()) {
                        let soup = collada_geometry::read(target, &self.ids, self.convention)?;
                        self.geometries.insert(target.key(), soup);
                    }
                    node.instances += 1;
                    node.triangles += self.geometries[&target.key()].triangles.len();
                    node.geometries.push(target.key());
                }
                tag @ ("instance_controller" | "skew") => {
                    return Err(child.place().unsupported(format!("COLLADA's <{tag}>")));
                }
                _ => node.transform *= transform(child)?,
            }
            if node.instances > limits::NODES || node.triangles > limits::TRIANGLES {
                let (nodes, triangles) = (limits::NODES, limits::TRIANGLES);
                return Err(child.invalid(format!(
                    "instances expand past the limit of {nodes} nodes or {triangles} triangles"
                )));
            }
        }
        Ok(node)
    }

    fn place(&self, node: u32, parent: DMat4, soup: &mut Soup) -> Result<(), String> {
        let node = &self.nodes[&node];
        let transform = parent * node.transform;
        for geometry in &node.geometries {
            soup.add_instance(&self.geometries[geometry], transform)?;
        }
        node.children.iter().try_for_each(|&child| self.place(child, transform, soup))
    }
}

/// The transform that `element` stands for, or the identity if it is something else.
fn transform(element: Element<'_>) -> Result<DMat4, Error> {
    Ok(match element.tag() {
        "matrix" => DMat4::from_cols_array(&exactly(element)?).transpose(),
        "translate" => DMat4::from_translation(exactly::<3>(element)?.into()),
        "scale" => DMat4::from_diagonal(Vec3::from(exactly::<3>(element)?).extend(1.0)),
        "rotate" => {
            let [x, y, z, degrees] = exactly(element)?;
            match Vec3::new(x, y, z).try_normalize() {
                Some(axis) => DMat4::from_axis_angle(axis, degrees.to_radians()),
                None if degrees == 0.0 => DMat4::IDENTITY,
                None => return Err(element.invalid("the rotation has no axis")),
            }
        }
        "lookat" => {
            let values: [f64; 9] = exactly(element)?;
            let [eye, target, up] = [0, 3, 6].map(|at| Vec3::from_slice(&values[at..]));
            let back = (eye - target).normalize();
            let right = up.cross(back).normalize();
            let [x, y, z] = [right, back.cross(right), back].map(|axis| axis.extend(0.0));
            DMat4::from_cols(x, y, z, eye.extend(1.0))
        }
        _ => DMat4::IDENTITY,
    })
}

fn exactly<const N: usize>(element: Element<'_>) -> Result<[f64; N], Error> {
    let wrong_count = |_| element.invalid(format!("<{}> needs {N} numbers", element.tag()));
    numbers(element)?.try_into().map_err(wrong_count)
}
