//! The rule that planning with a closure, or comparing planners, builds no parry.

/// The packages that must do without it.
pub(super) const WITHOUT_PARRY: &[&str] = &[
    "pathlore-cspace",
    "pathlore-nn",
    "pathlore-roadmap",
    "pathlore-trajectory",
    "pathlore-learn-anc",
    "pathlore-learn-ibl",
    "pathlore-learn-pbh",
    "pathlore-planners",
    "pathlore-bench",
];

/// What breaks the rule in `package`'s `tree`, as `cargo tree --prefix depth` prints it.
pub(super) fn fault(package: &str, tree: &str) -> Option<String> {
    let unreadable = || Some(format!("cargo's tree of {package} can't be read"));
    let mut chain = Vec::new();
    for line in tree.lines() {
        let entry = line.split(' ').next().unwrap_or_default();
        let name = entry.trim_start_matches(|c: char| c.is_ascii_digit());
        let Ok(depth) = entry[..entry.len() - name.len()].parse() else { return unreadable() };
        chain.truncate(depth);
        chain.push(name);
        if name.starts_with("parry") {
            return Some(format!("{package} builds parry: {}", chain.join(" -> ")));
        }
    }
    if chain.first() == Some(&package) { None } else { unreadable() }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TREE: &str = "\
0pathlore-roadmap v0.1.0 (/src/parry-trial/roadmap)
1petgraph v0.8.3
2indexmap v2.12.0
1pathlore-localplan v0.1.0 (/src/parry-trial/localplan)
";

    #[test]
    fn a_tree_without_parry_passes() {
        assert_eq!(fault("pathlore-roadmap", TREE), None);
    }

    #[test]
    fn parry_fails_however_far_down() {
        let tree = format!("{TREE}2pathlore-collision v0.1.0\n3parry3d-f64 v0.31.0\n");
        assert_eq!(
            fault("pathlore-roadmap", &tree).unwrap(),
            "pathlore-roadmap builds parry: \
             pathlore-roadmap -> pathlore-localplan -> pathlore-collision -> parry3d-f64"
        );
    }

    #[test]
    fn output_of_another_shape_does_not_pass() {
        for tree in ["", "pathlore-nn v0.1.0", TREE] {
            assert!(fault("pathlore-nn", tree).is_some(), "{tree}");
        }
    }
}
