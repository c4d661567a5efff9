//! The facade and its command, as users meet them. One program, since each costs a link.

mod cells;
mod cli;
mod clouds;
mod combine;
mod command;
mod constraints;
mod filter;
mod fuzz;
mod goals;
mod improving;
mod limits;
mod lines;
mod own_checks;
mod own_robots;
mod pbh;
mod problem_files;
mod registry;
#[allow(clippy::partialeq_to_none, reason = "it pins that `Failure` can be compared")]
mod released;
mod roadmaps;
mod tasks;
mod trajectories;
mod wco;
