use std::collections::BTreeMap;

use crate::FileFault;

/// What a file says about its contents.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// A [`Fingerprint`](crate::Fingerprint) of each thing that the contents hold for, such as `robot` and `scene`.
    pub fingerprints: BTreeMap<String, u64>,
    /// How it was built, such as its `local` planner.
    pub settings: BTreeMap<String, String>,
}

impl Header {
    /// Checks that the file was made for all of `fingerprints`.
    pub fn check(&self, fingerprints: &BTreeMap<String, u64>) -> Result<(), FileFault> {
        let differ =
            fingerprints.iter().filter(|&(what, own)| self.fingerprints.get(what) != Some(own));
        let names: Vec<String> = differ.map(|(what, _)| what.clone()).collect();
        if names.is_empty() { Ok(()) } else { Err(FileFault::Mismatch(names)) }
    }
}
