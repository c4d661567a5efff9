//! The LinkPadding and LinkScale messages.

use std::collections::BTreeMap;

use pathlore_collision::Padding;
use pathlore_kinematics::Tree;

use crate::Error;
use crate::syntax::words;
use crate::syntax::yaml::Value;

/// The links that `paddings` and `scales` resize.
pub(super) fn read(
    paddings: Value<'_>,
    scales: Value<'_>,
    tree: &Tree,
    warnings: &mut Vec<String>,
) -> Result<BTreeMap<usize, Padding>, Error> {
    let mut links = BTreeMap::<usize, Padding>::new();
    for (list, key) in [(paddings, "padding"), (scales, "scale")] {
        for entry in list.items()? {
            let [name, value] = entry.fields(["link_name", key], &[])?;
            let (number, link) = (value.number()?, tree.link_index(name.text_or_empty()?));
            let old = link.and_then(|link| links.get(&link)).copied().unwrap_or_default();
            let new = match key {
                "scale" => Padding::new(number, old.distance()),
                _ => Padding::new(old.scale(), number),
            };
            let new = new.map_err(|cause| value.invalid(cause))?;
            match link {
                Some(link) => _ = links.insert(link, new),
                // A saved scene lists every link, of a robot that may have had more.
                None if new == Padding::default() => {}
                None => {
                    let link = words::excerpt(name.text()?);
                    let hint = words::hint(&link, tree.links().iter().map(String::as_str));
                    let text = format!("there is no link `{link}`, so its {key} is ignored{hint}");
                    warnings.push(name.place().warning(text));
                }
            }
        }
    }
    links.retain(|_, padding| *padding != Padding::default());
    Ok(links)
}
