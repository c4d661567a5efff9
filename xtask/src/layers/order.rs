//! The rule that a crate depends only on crates in lower layers.

use serde_json::Value;

/// The packages of each layer, lowest first.
const LAYERS: &[&[&str]] = &[
    &["pathlore-cspace", "pathlore-bandit", "pathlore-error"],
    &["pathlore-kinematics", "pathlore-nn", "pathlore-saved", "pathlore-exchange"],
    &["pathlore-collision", "pathlore-constraint"],
    &["pathlore-localplan", "pathlore-problem"],
    &["pathlore-roadmap", "pathlore-contact", "pathlore-trajectory"],
    &["pathlore-sample"],
    &["pathlore-learn-anc", "pathlore-learn-ibl", "pathlore-learn-pbh", "pathlore-sample-wco"],
    &["pathlore-planners", "pathlore-formats"],
    &["pathlore-scenes", "pathlore-bench", "pathlore-view"],
    &["pathlore"],
    &["pathlore-benches"],
];

/// Outside the layers: it neither uses our crates nor is used by them.
const XTASK: &str = "xtask";

/// Every package that the layers hold, lowest first.
pub(super) fn packages() -> impl Iterator<Item = &'static str> {
    LAYERS.iter().copied().flatten().copied()
}

/// What breaks the rule, according to `cargo metadata`.
pub(super) fn faults(metadata: &Value) -> Vec<String> {
    let packages = list(&metadata["packages"]);
    if packages.is_empty() {
        return vec!["cargo's metadata lists no packages".into()];
    }
    let mut faults = Vec::new();
    for package in packages {
        let user = name(package);
        if user != XTASK && layer(user).is_none() {
            faults.push(format!("{user} has no layer in xtask/src/layers/order.rs"));
        }
        for dependency in list(&package["dependencies"]) {
            let used = name(dependency);
            // A crate may name itself, to switch on a feature for its tests.
            if let Some(fault) = fault(user, used).filter(|_| used != user) {
                let kind = dependency["kind"].as_str().map_or(String::new(), |k| format!("{k}-"));
                faults.push(format!("{user} has a {kind}dependency on {used}: {fault}"));
            }
        }
    }
    faults
}

fn fault(user: &str, used: &str) -> Option<String> {
    match (layer(user), layer(used)) {
        (Some(from), Some(to)) if to > from => Some(format!("upward, from layer {from} to {to}")),
        (Some(from), Some(to)) if to == from => Some(format!("sideways, in layer {from}")),
        (_, to) if used == XTASK || (user == XTASK && to.is_some()) => {
            Some("xtask stands apart from the crates".into())
        }
        _ => None,
    }
}

fn layer(package: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| layer.contains(&package))
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn name(value: &Value) -> &str {
    value["name"].as_str().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn faults_of(user: &str, used: &str, kind: Option<&str>) -> Vec<String> {
        let dependencies = json!([{"name": "serde", "kind": null}, {"name": used, "kind": kind}]);
        faults(&json!({"packages": [{"name": user, "dependencies": dependencies}]}))
    }

    #[test]
    fn downward_dependencies_pass() {
        assert!(faults_of("pathlore-planners", "pathlore-cspace", None).is_empty());
        assert!(faults_of("pathlore-benches", "pathlore", None).is_empty());
        assert!(faults_of("pathlore", "pathlore", Some("dev")).is_empty());
    }

    #[test]
    fn upward_dependencies_fail() {
        assert_eq!(
            faults_of("pathlore-nn", "pathlore-collision", None),
            ["pathlore-nn has a dependency on pathlore-collision: upward, from layer 1 to 2"]
        );
    }

    #[test]
    fn sideways_dependencies_fail_even_in_tests() {
        assert_eq!(
            faults_of("pathlore-planners", "pathlore-formats", Some("dev")),
            ["pathlore-planners has a dev-dependency on pathlore-formats: sideways, in layer 7"]
        );
    }

    #[test]
    fn a_crate_without_a_layer_fails() {
        assert_eq!(
            faults_of("pathlore-extra", "pathlore-cspace", None),
            ["pathlore-extra has no layer in xtask/src/layers/order.rs"]
        );
    }

    #[test]
    fn xtask_stands_apart() {
        assert_eq!(faults_of("xtask", "pathlore-cspace", None).len(), 1);
        assert_eq!(faults_of("pathlore", "xtask", Some("build")).len(), 1);
        assert!(faults_of("xtask", "serde_json", None).is_empty());
    }

    #[test]
    fn metadata_of_another_shape_does_not_pass() {
        assert_eq!(faults(&json!({})).len(), 1);
    }
}
