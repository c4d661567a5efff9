use std::collections::BTreeMap;

use pathlore_kinematics::{JointKind, Tree};

use crate::{AllowedPairs, Padding, Part};

/// A link tree with collision shapes.
///
/// Links that only fixed joints separate are never checked against each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Robot {
    tree: Tree,
    parts: Vec<Vec<Part>>,
    /// For the links that have padding, that and their grown shapes.
    padded: BTreeMap<usize, (Padding, Vec<Part>)>,
    allowed: AllowedPairs,
}

impl Robot {
    /// A robot with no shapes yet.
    #[must_use]
    pub fn new(tree: Tree) -> Self {
        let parts = vec![Vec::new(); tree.links().len()];
        Self { tree, parts, padded: BTreeMap::new(), allowed: AllowedPairs::default() }
    }

    /// Fixes `part` to the link with index `link`.
    ///
    /// # Panics
    /// If the tree has no such link.
    pub fn add_part(&mut self, link: usize, part: Part) {
        if let Some((padding, grown)) = self.padded.get_mut(&link) {
            grown.push(padding.apply(&part));
        }
        self.parts[link].push(part);
    }

    /// Grows the shapes of the link with index `link` against the scene, in place of any earlier
    /// padding. Against other links they stay as they are.
    ///
    /// # Panics
    /// If the tree has no such link.
    pub fn set_padding(&mut self, link: usize, padding: Padding) {
        let grown = self.parts[link].iter().map(|part| padding.apply(part));
        if padding == Padding::default() {
            self.padded.remove(&link);
        } else {
            self.padded.insert(link, (padding, grown.collect()));
        }
    }

    /// The padding of the link with index `link`.
    #[must_use]
    pub fn padding(&self, link: usize) -> Padding {
        self.padded.get(&link).map_or_else(Padding::default, |&(padding, _)| padding)
    }

    /// The shapes that the link with index `link` has against the scene: its
    /// [`parts`](Self::parts), grown by its [`padding`](Self::padding).
    #[must_use]
    pub fn padded_parts(&self, link: usize) -> &[Part] {
        self.padded.get(&link).map_or(&self.parts[link], |(_, grown)| grown)
    }

    /// Lets the links named `a` and `b` touch.
    pub fn allow(&mut self, a: &str, b: &str) {
        self.allowed.allow(a, b);
    }

    /// Lets neighbours touch: links with one moving joint between them, or several that only
    /// shapeless links join. Call it after adding the parts.
    pub fn allow_adjacent(&mut self) {
        let bodies = self.rigid_bodies();
        let links = self.tree.links();
        let shaped: Vec<usize> = (0..links.len()).filter(|&l| !self.parts[l].is_empty()).collect();
        let carrier =
            |body: usize| Some(bodies[self.tree.joint_links(self.tree.parent_joint(body)?).0]);
        for &link in &shaped {
            let mut above = std::iter::successors(carrier(bodies[link]), |&body| carrier(body));
            let neighbour = above.find(|&body| shaped.iter().any(|&other| bodies[other] == body));
            for &other in shaped.iter().filter(|&&other| Some(bodies[other]) == neighbour) {
                self.allowed.allow(&links[link], &links[other]);
            }
        }
    }

    /// Its links and joints.
    #[must_use]
    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The shapes of the link with index `link`.
    #[must_use]
    pub fn parts(&self, link: usize) -> &[Part] {
        &self.parts[link]
    }

    /// The links that may touch.
    #[must_use]
    pub fn allowed(&self) -> &AllowedPairs {
        &self.allowed
    }

    /// For each link, the topmost link that only fixed joints separate it from.
    pub(crate) fn rigid_bodies(&self) -> Vec<usize> {
        let mut bodies: Vec<usize> = (0..self.parts.len()).collect();
        for &joint in self.tree.joints_from_root() {
            if self.tree.joints()[joint].kind == JointKind::Fixed {
                let (parent, child) = self.tree.joint_links(joint);
                bodies[child] = bodies[parent];
            }
        }
        bodies
    }
}
