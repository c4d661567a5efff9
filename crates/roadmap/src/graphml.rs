use std::io::{self, Write};

use crate::{Roadmap, Usage};

impl Roadmap {
    /// Writes it as GraphML.
    ///
    /// A node has its `component`, each coordinate under its name in `names`, and with `usage` the
    /// `method` that connected it. An edge has its `length`.
    pub fn write_graphml(
        &self,
        out: &mut dyn Write,
        names: &[String],
        usage: Option<&Usage>,
    ) -> io::Result<()> {
        writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(out, r#"<graphml xmlns="http://graphml.graphdrawing.org/xmlns">"#)?;
        let mut key = |id: &str, owner: &str, name: &str, kind: &str| {
            let name = escaped(name);
            writeln!(out, r#"<key id="{id}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>"#)
        };
        for axis in 0..self.space().coordinate_count() {
            let id = format!("q{axis}");
            key(&id, "node", names.get(axis).unwrap_or(&id), "double")?;
        }
        key("component", "node", "component", "long")?;
        key("method", "node", "method", "string")?;
        key("length", "edge", "length", "double")?;

        let mut methods = vec![None; self.node_count()];
        if let Some(usage) = usage {
            usage
                .choices
                .iter()
                .for_each(|&(node, m)| methods[node] = Some(&usage.methods[m].name));
        }
        writeln!(out, r#"<graph edgedefault="undirected">"#)?;
        for (node, method) in methods.iter().enumerate() {
            write!(out, r#"<node id="n{node}">"#)?;
            for (axis, value) in self.configuration(node).iter().enumerate() {
                write!(out, r#"<data key="q{axis}">{value}</data>"#)?;
            }
            if let Some(method) = method {
                write!(out, r#"<data key="method">{}</data>"#, escaped(method))?;
            }
            writeln!(out, r#"<data key="component">{}</data></node>"#, self.component(node))?;
        }
        for edge in self.edges() {
            write!(out, r#"<edge source="n{}" target="n{}">"#, edge.from, edge.to)?;
            writeln!(out, r#"<data key="length">{}</data></edge>"#, edge.length)?;
        }
        writeln!(out, "</graph>\n</graphml>")
    }
}

fn escaped(text: &str) -> String {
    let text = text.replace(char::is_control, " ").replace('&', "&amp;");
    text.replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
