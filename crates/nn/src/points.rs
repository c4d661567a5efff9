/// Configurations by id, in one block of memory.
#[derive(Clone, Debug)]
pub(crate) struct Points {
    values: Vec<f64>,
    width: usize,
    present: Vec<bool>,
    present_count: usize,
}

impl Points {
    pub(crate) fn new(width: usize) -> Self {
        const ROOM: usize = 64;
        let (values, present) = (Vec::with_capacity(ROOM * width), Vec::with_capacity(ROOM));
        Self { values, width, present, present_count: 0 }
    }

    #[inline]
    pub(crate) fn push(&mut self, q: &[f64]) -> usize {
        self.check(q);
        self.values.extend_from_slice(q);
        self.present.push(true);
        self.present_count += 1;
        self.present.len() - 1
    }

    #[inline]
    pub(crate) fn check(&self, q: &[f64]) {
        assert_eq!(q.len(), self.width, "a configuration of another space");
    }

    /// Says whether the point was present.
    pub(crate) fn remove(&mut self, id: usize) -> bool {
        let was_present = self.present.get_mut(id).is_some_and(std::mem::take);
        self.present_count -= usize::from(was_present);
        was_present
    }

    #[inline]
    pub(crate) fn get(&self, id: usize) -> &[f64] {
        &self.values[id * self.width..][..self.width]
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = usize> {
        (0..self.present.len()).filter(|&id| self.present[id])
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.present_count
    }
}
