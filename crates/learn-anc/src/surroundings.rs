use pathlore_roadmap::Roadmap;

/// A component with fewer nodes than this is a stray.
pub(crate) const STRAY: usize = 8;

/// The components around a place, which tell what it has to offer. Places of one kind share what they learn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surroundings {
    /// It is all one component. Without a neighbourhood, every place counts as this.
    #[default]
    Whole,
    /// Beside its largest component it holds only strays.
    Strays,
    /// Two large components come close.
    Divided,
}

impl Surroundings {
    /// Those of a place with these nearest nodes.
    #[must_use]
    pub fn of(roadmap: &Roadmap, neighborhood: &[usize]) -> Self {
        let nodes = || neighborhood.iter().copied();
        let largest = nodes().max_by_key(|&node| roadmap.component_size(node));
        let largest = largest.map(|node| roadmap.component(node));
        let others = nodes().filter(|&node| Some(roadmap.component(node)) != largest);
        match others.map(|node| roadmap.component_size(node)).max() {
            None => Self::Whole,
            Some(size) if size < STRAY => Self::Strays,
            Some(_) => Self::Divided,
        }
    }
}
