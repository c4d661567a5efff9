//! Saved stores. docs/ibl.md describes the format.

use std::path::Path;

use pathlore_saved::{Container, FileError, FileFault, Header};

use crate::Store;

const STORE: Container = Container::new(b"PATHLORE IBLDATA", 1, "store of checks");

impl Store {
    /// Saves it. A kill leaves either the old file or the new one.
    pub fn save(&self, file: impl AsRef<Path>, header: &Header) -> Result<(), FileError> {
        STORE.save(file.as_ref(), header, self.space(), |out| {
            for free in [false, true] {
                out.count(self.instances(free).len());
                self.instances(free).for_each(|q| out.numbers(q));
            }
        })
    }

    /// Loads a store. Use [`Header::check`] to see that it is for your robot and scene.
    pub fn load(file: impl AsRef<Path>) -> Result<(Self, Header), FileError> {
        STORE.load(file.as_ref(), |reader, space| {
            let (mut store, mut q) = (Self::new(&space), vec![0.0; space.coordinate_count()]);
            for (free, kind) in [(false, "colliding"), (true, "free")] {
                for index in 0..reader.count()? {
                    reader.numbers(&mut q)?;
                    let damaged =
                        |how| FileFault::Damaged(format!("{kind} instance {index}: {how}"));
                    space.validate(&q, f64::MAX).map_err(damaged)?;
                    store.insert(&q, free);
                }
            }
            Ok(store)
        })
    }
}
