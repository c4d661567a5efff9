//! A crate's modules, with the paths that each one names.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::tokens::{self, is_word};

/// Segments, such as `["mesh", "soup"]`. The crate's root has none.
pub(super) type Name = Vec<String>;
pub(super) type Modules = BTreeMap<Name, Module>;
/// Gives a file's text, if it exists.
pub(super) type Read<'a> = &'a dyn Fn(&Path) -> Option<String>;

const ITEMS: &[&str] = &["struct", "enum", "union", "trait", "type", "fn", "const", "static"];

#[derive(Default)]
pub(super) struct Module {
    /// What it defines.
    pub(super) items: BTreeSet<String>,
    /// What its `use` lines bring in, each under its name here, which for a glob is `*`.
    pub(super) imports: Vec<(String, Name)>,
    /// The paths that its code needs. What it only re-exports is not among them.
    pub(super) paths: Vec<Name>,
}

/// Reads the crate that has the file `root`, without its tests.
pub(super) fn load(root: &Path, read: Read<'_>) -> Result<Modules, String> {
    let text = read(root).ok_or_else(|| format!("{} can't be read", root.display()))?;
    let mut loader = Loader { read, modules: Modules::new() };
    loader.add(Name::new(), root.parent().unwrap_or(root), &tokens::split(&text))?;
    Ok(loader.modules)
}

struct Loader<'a> {
    read: Read<'a>,
    modules: Modules,
}

impl Loader<'_> {
    /// `folder` holds the files of the module's children.
    fn add(&mut self, name: Name, folder: &Path, mut rest: &[&str]) -> Result<(), String> {
        let (mut module, mut exports, mut words) = (Module::default(), Vec::new(), BTreeSet::new());
        let (mut depth, mut is_public) = (0, false);
        while let Some(&token) = rest.first() {
            let length = match *rest {
                ["#", "[", "cfg", "(", "test", ")", "]", ..] => item_length(rest),
                ["pub", "(", ..] => rest.iter().take_while(|token| **token != ")").count() + 1,
                ["mod", child, ";" | "{", ..] => {
                    self.add_child(&name, child, folder, &rest[2..item_length(rest)])?;
                    item_length(rest)
                }
                ["use", next, ..] if next != "<" => {
                    let length = rest.iter().take_while(|token| **token != ";").count();
                    for (alias, path) in use_tree(&rest[1..length]) {
                        match is_public {
                            true => exports.push((alias.clone(), path.clone())),
                            false => module.paths.push(path.clone()),
                        }
                        module.imports.push((alias, path));
                    }
                    length
                }
                [word, "::", ..] if is_word(word) => {
                    let more =
                        rest[1..].chunks_exact(2).take_while(|s| s[0] == "::" && is_word(s[1]));
                    let path: Name =
                        [word].into_iter().chain(more.map(|s| s[1])).map(Into::into).collect();
                    let length = 2 * path.len() - 1;
                    words.insert(word);
                    module.paths.push(path);
                    length
                }
                [keyword, item, ..] if depth == 0 && ITEMS.contains(&keyword) => {
                    module.items.insert(item.into());
                    1
                }
                [".", word, ..] if is_word(word) => 2,
                [".", ".", ..] => 2,
                _ => {
                    depth += i32::from(token == "{") - i32::from(token == "}");
                    words.insert(token);
                    1
                }
            };
            is_public = token == "pub";
            rest = &rest[length.min(rest.len())..];
        }
        let used =
            exports.into_iter().filter(|(alias, _)| is_word(alias) && words.contains(&**alias));
        module.paths.extend(used.map(|(_, path)| path));
        self.modules.insert(name, module);
        Ok(())
    }

    /// `body` is `;`, or the module's text in braces.
    fn add_child(
        &mut self,
        parent: &Name,
        child: &str,
        folder: &Path,
        body: &[&str],
    ) -> Result<(), String> {
        let (name, own) = ([&parent[..], &[child.into()]].concat(), folder.join(child));
        if let ["{", inner @ .., "}"] = body {
            return self.add(name, &own, inner);
        }
        let text =
            (self.read)(&own.with_extension("rs")).or_else(|| (self.read)(&own.join("mod.rs")));
        let text = text.ok_or_else(|| format!("the module {} has no file", own.display()))?;
        self.add(name, &own, &tokens::split(&text))
    }
}

/// How many tokens the item, field or statement at the start of `tokens` has.
fn item_length(tokens: &[&str]) -> usize {
    let mut depth = 0;
    for (at, &token) in tokens.iter().enumerate() {
        depth += i32::from("([{".contains(token)) - i32::from(")]}".contains(token));
        match token {
            _ if depth < 0 => return at,
            ";" | "}" if depth == 0 => return at + 1,
            _ => {}
        }
    }
    tokens.len()
}

/// Each path in the tree after `use`, with the name that it is brought in as.
fn use_tree(tokens: &[&str]) -> Vec<(String, Name)> {
    let (mut found, mut path, mut stems) = (Vec::new(), Name::new(), vec![0]);
    let mut tokens = tokens.iter().copied().chain([","]);
    let mut alias = None;
    while let Some(token) = tokens.next() {
        match token {
            "::" | "$" => {}
            "as" => alias = tokens.next().map(String::from),
            "{" => stems.push(path.len()),
            "," | "}" => {
                found.extend(alias.take().map(|alias| (alias, path.clone())));
                if token == "}" {
                    stems.pop();
                }
                path.truncate(stems.last().copied().unwrap_or(0));
            }
            segment => {
                alias = if segment == "self" { path.last().cloned() } else { Some(segment.into()) };
                path.push(segment.into());
            }
        }
    }
    found
}
