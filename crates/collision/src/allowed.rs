use std::collections::BTreeMap;

/// Pairs of bodies that may touch. A body is a link or an obstacle, and is given by name.
///
/// Names that match no body do no harm.
#[derive(Clone, Debug, Default, Eq)]
pub struct AllowedPairs {
    numbers: BTreeMap<String, u32>,
    names: Vec<String>,
    /// Sorted, each with its lesser number first.
    pairs: Vec<(u32, u32)>,
}

// `numbers` says the same as `names`, and is slow to compare for each new scene.
impl PartialEq for AllowedPairs {
    fn eq(&self, other: &Self) -> bool {
        self.pairs == other.pairs && self.names == other.names
    }
}

impl AllowedPairs {
    /// Lets `a` and `b` touch.
    pub fn allow(&mut self, a: &str, b: &str) {
        let pair = ordered(self.number(a), self.number(b));
        if let Err(place) = self.pairs.binary_search(&pair) {
            self.pairs.insert(place, pair);
        }
    }

    /// Whether `a` and `b` may touch.
    #[must_use]
    pub fn allows(&self, a: &str, b: &str) -> bool {
        let numbers = self.numbers.get(a).zip(self.numbers.get(b));
        numbers.is_some_and(|(&a, &b)| self.pairs.binary_search(&ordered(a, b)).is_ok())
    }

    /// Every allowed pair, once.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.pairs.iter().map(|&(a, b)| (&*self.names[a as usize], &*self.names[b as usize]))
    }

    /// Whether any pair names `body`.
    pub(crate) fn mentions(&self, body: &str) -> bool {
        self.numbers.contains_key(body)
    }

    fn number(&mut self, name: &str) -> u32 {
        if let Some(&number) = self.numbers.get(name) {
            return number;
        }
        let number = self.names.len() as u32;
        self.names.push(name.to_owned());
        self.numbers.insert(name.to_owned(), number);
        number
    }
}

fn ordered(a: u32, b: u32) -> (u32, u32) {
    (a.min(b), a.max(b))
}
