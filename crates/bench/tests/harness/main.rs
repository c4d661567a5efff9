//! The harness as its users see it, with a scripted contender and shell commands for peers.

mod fixture;
#[cfg(unix)]
mod peers;
mod report;
mod resume;
mod shards;
mod suite;
