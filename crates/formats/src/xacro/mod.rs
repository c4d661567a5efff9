//! Xacro files. Their expressions are Python, so a real expander is run on them.

mod index;
mod process;
mod programs;

use std::path::Path;

use crate::locate::Locator;
use crate::syntax::xml::{self, Element};
use crate::syntax::{text, words};
use crate::{Error, Place, XacroSettings};

/// Reads the files of one robot, and expands those that need it.
pub(crate) struct Expander<'a> {
    settings: &'a XacroSettings,
    locator: &'a Locator,
    /// The text of each file that was expanded.
    sources: Vec<String>,
    /// What the program said, though it succeeded.
    remarks: Vec<String>,
}

impl<'a> Expander<'a> {
    pub(crate) fn new(settings: &'a XacroSettings, locator: &'a Locator) -> Self {
        Self { settings, locator, sources: Vec::new(), remarks: Vec::new() }
    }

    /// Hands the `<robot>` of a URDF or SRDF to `read`.
    pub(crate) fn parse<T>(
        &mut self,
        file: &Path,
        read: impl FnOnce(Element<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let source = text::read(file)?;
        if !needs_expanding(file, &source) {
            return xml::parse(file, source, "robot", read);
        }
        let expansion = programs::expand(file, self.settings, self.locator.packages(file))?;
        self.sources.push(source);
        if !expansion.remarks.is_empty() {
            self.remarks.push(Place::whole(file).warning(expansion.remarks));
        }
        // Lines are counted in the expansion. The folder stays, since meshes are sought from it.
        let mut name = file.as_os_str().to_owned();
        name.push(" (expanded)");
        xml::parse(Path::new(&name), expansion.text, "robot", read)
    }

    /// Expanders pass over an argument that nothing reads, so a misspelt one would go unnoticed.
    pub(crate) fn warnings(self, urdf: &Path) -> Vec<String> {
        let known: Vec<&str> = self.sources.iter().flat_map(|source| arguments(source)).collect();
        let unknown = self.settings.args.iter().filter(|(name, _)| !known.contains(&&**name));
        let doubts = unknown.map(|(name, _)| {
            Place::whole(urdf).warning(if self.sources.is_empty() {
                format!("the xacro argument `{name}` is not used: the file holds no xacro")
            } else {
                format!(
                    "the file has no xacro argument `{name}`, so only a file that it includes can \
                     use it{}",
                    words::hint(name, known.iter().copied())
                )
            })
        });
        doubts.chain(self.remarks).collect()
    }
}

fn needs_expanding(file: &Path, text: &str) -> bool {
    if file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xacro")) {
        // The locator understands `$(find`.
        let substitutes = text.split("$(").skip(1).any(|rest| !rest.starts_with("find "));
        return substitutes || text.contains("${") || text.contains("<xacro:");
    }
    // Macros and properties are defined at the top. Exported URDFs often keep only the namespace.
    let has_macros = |root: Element<'_>| Ok(root.children().any(Element::is_xacro));
    text.contains("<xacro:") && xml::parse(file, text.into(), "robot", has_macros).unwrap_or(false)
}

/// The names of the arguments that `source` declares or reads.
fn arguments(source: &str) -> impl Iterator<Item = &str> {
    let declared = source.split("<xacro:arg").skip(1).filter_map(|rest| {
        let tag = rest.split('>').next()?;
        let is_name = |(key, _): &(&str, &str)| key.trim_end_matches([' ', '=']).ends_with("name");
        let pieces = || tag.split(['"', '\'']);
        pieces().zip(pieces().skip(1)).find(is_name).map(|(_, name)| name)
    });
    let read = source.split("$(arg ").skip(1).filter_map(|rest| rest.split(')').next());
    declared.chain(read.map(str::trim))
}
