//! The rule that no modules of a crate need each other in a circle.
//!
//! A module needs the modules that define what it names, whatever re-exports lie between. Seen from
//! outside, a module and its children are one; among them, the parent's own code counts as one more.
//! Declaring a child or re-exporting from it is no need, and tests are left out.

mod modules;
mod tokens;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use modules::{Modules, Name, Read};
use serde_json::Value;

/// Re-exports are followed this far, so that globs of each other end.
const HOPS: usize = 8;

/// For each module, those that it needs, each with an example.
type Needs = BTreeMap<Name, BTreeMap<Name, String>>;

/// The circles in every library and program that `cargo metadata` lists.
pub(super) fn faults(metadata: &Value) -> Vec<String> {
    let list = |value: &Value| value.as_array().cloned().unwrap_or_default();
    let targets = list(&metadata["packages"]).into_iter().flat_map(|p| list(&p["targets"]));
    let is_code =
        |target: &Value| !["test", "bench", "example"].iter().any(|k| target["kind"][0] == *k);
    let roots = targets.filter(is_code).filter_map(|t| t["src_path"].as_str().map(String::from));
    let workspace = metadata["workspace_root"].as_str().unwrap_or_default();
    let of_crate = |root: String| {
        let found = circles(Path::new(&root), &|file| std::fs::read_to_string(file).ok());
        let root = root.trim_start_matches(workspace).trim_start_matches(['/', '\\']).to_owned();
        found
            .unwrap_or_else(|cause| vec![cause])
            .into_iter()
            .map(move |text| format!("{root}: {text}"))
    };
    roots.flat_map(of_crate).collect()
}

fn circles(root: &Path, read: Read<'_>) -> Result<Vec<String>, String> {
    let modules = modules::load(root, read)?;
    // By the module whose children they are among.
    let mut families: BTreeMap<Name, Needs> = BTreeMap::new();
    for (user, module) in &modules {
        for path in &module.paths {
            let Some(used) = home(&modules, user, path, HOPS).filter(|used| used != user) else {
                continue;
            };
            let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
            let member = |name: &Name| name[..name.len().min(shared + 1)].to_vec();
            let needs = families.entry(user[..shared].to_vec()).or_default();
            let example = || format!("{} names {}", shown(user), path.join("::"));
            needs.entry(member(user)).or_default().entry(member(&used)).or_insert_with(example);
        }
    }
    Ok(families.values().flat_map(describe).collect())
}

/// The module that defines what `path` means in the module `from`, if it is of this crate.
fn home(modules: &Modules, from: &Name, path: &[String], hops: usize) -> Option<Name> {
    let Some((first, rest)) = path.split_first() else { return Some(from.clone()) };
    let (module, child) = (modules.get(from)?, [from, &path[..1]].concat());
    let is_child = modules.contains_key(&child);
    match first.as_str() {
        "crate" => return home(modules, &Name::new(), rest, hops),
        "super" => return home(modules, &from.split_last()?.1.to_vec(), rest, hops),
        "self" | "*" => return home(modules, from, rest, hops),
        // A function may have a module's name, but then nothing follows it.
        _ if is_child && !rest.is_empty() => return home(modules, &child, rest, hops),
        _ if module.items.contains(first) => return Some(from.clone()),
        _ => {}
    }
    let follow =
        |start: &[String], rest| home(modules, from, &[start, rest].concat(), hops.checked_sub(1)?);
    if let Some((_, import)) = module.imports.iter().find(|(alias, _)| alias == first) {
        return follow(import, rest);
    }
    let mut globs = module.imports.iter().filter(|(alias, _)| alias == "*");
    is_child.then_some(child).or_else(|| globs.find_map(|(_, glob)| follow(glob, path)))
}

/// One message for each set of modules that all need each other, with its shortest circle.
fn describe(needs: &Needs) -> Vec<String> {
    let routes: BTreeMap<_, _> = needs.keys().map(|start| (start, routes(needs, start))).collect();
    let reaches = |from: &Name, to: &Name| routes.get(from).is_some_and(|r| r.contains_key(to));
    let knot = |a| needs.keys().filter(|b| reaches(a, b) && reaches(b, a)).collect::<Vec<_>>();
    let knots: BTreeSet<_> = needs.keys().map(knot).collect();
    let message = |knot: Vec<&Name>| {
        let circle =
            knot.iter().map(|&name| &routes[name][name]).min_by_key(|route| route.len())?;
        let names: Vec<String> = knot.iter().map(|name| shown(name)).collect();
        Some(format!("{} form a circle: {}", names.join(", "), circle.join("; ")))
    };
    knots.into_iter().filter_map(message).collect()
}

/// Every module that `start` needs however indirectly, with the examples along the shortest way.
fn routes<'a>(needs: &'a Needs, start: &'a Name) -> BTreeMap<&'a Name, Vec<&'a str>> {
    let (mut found, mut pending) = (BTreeMap::new(), VecDeque::from([(start, Vec::new())]));
    while let Some((user, route)) = pending.pop_front() {
        for (used, example) in needs.get(user).into_iter().flatten() {
            found.entry(used).or_insert_with(|| {
                let route = [&route[..], &[example.as_str()]].concat();
                pending.push_back((used, route.clone()));
                route
            });
        }
    }
    found
}

fn shown(name: &Name) -> String {
    if name.is_empty() { "the root".into() } else { format!("`{}`", name.join("::")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROOT: &str = "mod a; mod b; pub use a::{A, other as renamed}; pub use b::*;";

    fn circles_of(files: &[(&str, &str)]) -> Vec<String> {
        let read = |file: &Path| Some(files.iter().find(|f| Path::new(f.0) == file)?.1.to_owned());
        circles(Path::new("lib.rs"), &read).unwrap_or_else(|cause| vec![cause])
    }

    /// `a` needs `b`, which holds `text`.
    fn with_b(text: &str) -> Vec<String> {
        let a = "use crate::B; pub struct A(B); pub fn other() {}";
        circles_of(&[("lib.rs", ROOT), ("a.rs", a), ("b/mod.rs", &format!("{text} pub struct B;"))])
    }

    #[test]
    fn a_circle_is_found_through_re_exports() {
        assert_eq!(
            with_b("use crate::A;"),
            ["`a`, `b` form a circle: `a` names crate::B; `b` names crate::A"]
        );
    }

    #[test]
    fn every_way_of_naming_counts() {
        for text in [
            "use crate::{b::{self}, renamed};",
            "use super::a::*;",
            "use crate::a;",
            "use crate as top; fn f() { top::renamed() }",
            "fn f<'a>(c: &'a u8) { g('\"', '\\'', \"\\\\\", ..crate::A::new::<u8>()) }",
            "mod inner { use super::super::A; }",
            "pub use crate::A; fn f(a: A) {}",
            "#[cfg(test)] mod tests { fn f() {} } use crate::A;",
        ] {
            assert_eq!(with_b(text).len(), 1, "{text}");
        }
    }

    #[test]
    fn comments_literals_tests_and_re_exports_do_not() {
        for text in [
            "",
            "/// [`crate::A`]\n/* /* */ crate::A */",
            r##"const T: [&str; 2] = ["\" crate::A", r#"" crate::A"#];"##,
            "#[cfg(test)] mod tests { use crate::A; }",
            "#[cfg(test)] mod tests;",
            "pub(crate) use crate::A;",
            "use elsewhere::a::A;",
        ] {
            assert_eq!(with_b(text), [""; 0], "{text}");
        }
    }

    #[test]
    fn a_child_may_not_need_a_parent_that_needs_it() {
        let with_root = |root| circles_of(&[("lib.rs", root), ("a.rs", "use super::E; fn f() {}")]);
        assert_eq!(with_root("mod a; pub use a::f; enum E {}"), [""; 0]);
        assert_eq!(with_root("mod a; enum E {} fn main() { a::f() }").len(), 1);
    }

    #[test]
    fn a_long_circle_is_one_fault_without_its_bystanders() {
        let uses = |name, used| format!("mod {name} {{ use crate::{used}; }}");
        let root = [uses("a", "b"), uses("b", "c"), uses("c", "a"), uses("d", "a")].concat();
        let found = circles_of(&[("lib.rs", &root)]);
        assert!(matches!(&found[..], [one] if one.starts_with("`a`, `b`, `c` form")), "{found:?}");
    }

    #[test]
    fn a_module_that_cannot_be_read_does_not_pass() {
        assert_eq!(circles_of(&[("lib.rs", "mod a;")]), ["the module a has no file"]);
    }
}
