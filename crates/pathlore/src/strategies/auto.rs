//! The planner `auto`: which strategies share the work, and with what weights.

use pathlore_planners::RrtConnectSettings;

use super::staged::Staged;
use crate::error::OptionFault;
use crate::registry::{Kind, Member, Parameters, Parts, PrmSettings, Recipe, Registry};

pub(super) fn register(registry: &mut Registry) {
    // On the built-in scenes one of the first two is always near the best of all strategies.
    registry
        .add_to_auto(Member::new("rrt-connect", 1.0, Recipe::new(RrtConnectSettings::default())))
        // For tight passages: WCO finds them in the workspace, and walks follow them.
        .add_to_auto(Member::new("burrow+wco", 3.0, Recipe::new(Staged::Burrow)))
        // For those that are narrow only among configurations.
        .add_to_auto(Member::new("prm+ahs", 0.06, Recipe::new(Staged::Hybrid)));

    let help = "Several planners that take turns; `with` adds members, and `only` replaces them";
    registry.add_planner("auto", help, |given, registry| {
        let mut team = registry.auto().clone();
        let mut members = |key| given.list(key, "A+B", |text| read_member(text, registry));
        let (added, only) = (members("with")?, members("only")?);
        team.members = only.unwrap_or(team.members);
        team.members.extend(added.into_iter().flatten());
        Ok(team)
    });
}

/// Reads a planner with its parts as parameters, or one part alone.
fn read_member(text: &str, registry: &Registry) -> Result<Member, OptionFault> {
    Parameters::read(text, |given| {
        let (name, mut weight) = (given.name(), 1.0);
        given.positive("weight", &mut weight)?;
        let kinds = [Kind::Planner, Kind::Expansion, Kind::Sampler, Kind::Policy];
        let choices =
            |kind| registry.names(kind).into_iter().filter(|&n| n != "auto" && n != "none");
        let Some(kind) = kinds.into_iter().find(|&kind| choices(kind).any(|n| n == name)) else {
            return Err(OptionFault::unknown(name, kinds.into_iter().flat_map(choices)));
        };
        let mut parts = Parts::default();
        for part in Parts::KINDS.into_iter().filter(|&part| part != kind) {
            given.take(part.option(), "NAME", |text| registry.set_part(&mut parts, part, text))?;
        }
        let (planner, label) = match kind {
            Kind::Planner => (registry.planner(&given.rest())?, text.to_owned()),
            _ => {
                registry.set_part(&mut parts, kind, &given.rest())?;
                let (carrier, recipe) = carrier_of(kind);
                (recipe.planner, format!("{carrier}+{text}"))
            }
        };
        let recipe = Recipe { planner, parts };
        let clash = recipe.clash();
        clash.map_or(Ok(Member::new(label, weight, recipe)), |clash| {
            Err(OptionFault::Parameter { key: clash.kind.option(), fault: Box::new(clash.fault()) })
        })
    })
}

/// The planner that a part joins in, if it is named alone.
fn carrier_of(kind: Kind) -> (&'static str, Recipe) {
    match kind {
        Kind::Expansion => ("rrt-connect", Recipe::new(RrtConnectSettings::default())),
        _ => ("prm", Recipe::new(PrmSettings { cycles: false, ..Default::default() })),
    }
}
