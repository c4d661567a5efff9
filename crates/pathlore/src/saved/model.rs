//! The files of PBH's models.

use std::path::Path;

use pathlore_formats::load_text;
use pathlore_learn_pbh::Model;
use pathlore_roadmap::write_atomically;

use crate::error::Error;

/// Reads a PBH model's file.
pub fn load_pbh(file: impl AsRef<Path>) -> Result<Model, Error> {
    let file = file.as_ref();
    let text = load_text(file).map_err(|error| Error::Model(error.to_string()))?;
    Model::from_toml(&text).map_err(|error| Error::Model(format!("{}: {error}", file.display())))
}

/// Writes a PBH model's file. A failure or a kill leaves an older file whole.
pub fn save_pbh(file: impl AsRef<Path>, model: &Model) -> Result<(), Error> {
    write_atomically(file, |out| out.write_all(model.to_toml().as_bytes()))
        .map_err(|error| Error::Model(error.to_string()))
}
