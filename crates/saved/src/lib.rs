#![doc = include_str!("../README.md")]

mod container;
mod error;
mod fingerprint;
mod header;

#[doc(hidden)]
pub use container::write_atomically;
pub use container::{Container, Reader, Writer};
pub use error::{FileError, FileFault};
pub use fingerprint::Fingerprint;
pub use header::Header;

// The crates whose types appear in this one's signatures.
pub use pathlore_cspace as cspace;
