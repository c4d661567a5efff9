//! The lists of what is built in or registered.

use std::io::Write;

use clap::Command;

use super::exit::{Error, Exit};
use crate::registry::{Kind, Listing, Registry};

pub(super) fn scenes(out: &mut dyn Write) -> Result<Exit, Error> {
    let width = pathlore_scenes::list().map(|scene| scene.name.len()).max().unwrap_or(0);
    for scene in pathlore_scenes::list() {
        writeln!(out, "{:width$}  {}", scene.name, scene.summary)?;
    }
    Ok(Exit::Success)
}

pub(super) fn strategies(registry: &Registry, out: &mut dyn Write) -> Result<Exit, Error> {
    let names = Kind::ALL.iter().flat_map(|&kind| registry.names(kind));
    let width = names.map(str::len).max().unwrap_or(0);
    for &kind in Kind::ALL {
        writeln!(out, "--{} [default: {}]", kind.option(), kind.default_name())?;
        for Listing { name, help, parameters } in registry.list(kind) {
            writeln!(out, "  {name:width$}  {help}")?;
            let pairs =
                Vec::from_iter(parameters.iter().map(|(key, value)| format!("{key}={value}")));
            if !pairs.is_empty() {
                writeln!(out, "  {:width$}    {}", "", pairs.join(", "))?;
            }
        }
        writeln!(out)?;
    }
    let members = Vec::from_iter(registry.auto().members.iter().map(|member| &*member.name));
    writeln!(out, "The members of auto are {}.", members.join(", "))?;
    writeln!(out, "Parameters ride on the name: --connect local-rand:k=8,pool=24")?;
    Ok(Exit::Success)
}

/// `command`, with the registry's names in the help of each option that takes one.
pub(super) fn with_names(command: Command, registry: &Registry) -> Command {
    let named = command.mut_args(|argument| match Kind::of_option(argument.get_id().as_str()) {
        Some(kind) => {
            let purpose = argument.get_help().map(ToString::to_string).unwrap_or_default();
            let (names, default) = (registry.names(kind).join(", "), kind.default_name());
            argument.help(format!("{purpose}: {names} [default: {default}]"))
        }
        None => argument,
    });
    named.mut_subcommands(|inner| with_names(inner, registry))
}
