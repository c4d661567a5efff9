//! What docs/tutorial.md and docs/extending.md show is in this crate, and does what they say.

mod pages;
mod strategies;
