//! A page of text, tables and figures, as Markdown or HTML. All text stays text in both.

use super::numbers::MISSING;

const STYLE: &str = "\
body{font:15px/1.5 system-ui,sans-serif;color:#1f2328;background:#fff;max-width:70rem;\
margin:2rem auto;padding:0 1rem}\
h2{margin:2.5rem 0 .5rem;border-bottom:1px solid #d0d7de}\
h3{font-size:1rem;margin:1.4rem 0 .3rem}\
li{overflow-wrap:anywhere}\
div{overflow-x:auto}\
table{border-collapse:collapse;font-variant-numeric:tabular-nums;font-size:14px}\
th,td{padding:.2rem .6rem;text-align:right;border-bottom:1px solid #e6e9ed}\
th{background:#f6f8fa}\
th:first-child,td:first-child{text-align:left}\
span,small,td:first-child{white-space:nowrap}\
small{color:#656d76}\
svg{max-width:100%;height:auto}";

#[derive(Debug)]
pub(super) struct Document {
    title: String,
    introduction: Vec<Block>,
    blocks: Vec<Block>,
}

#[derive(Debug)]
pub(super) enum Block {
    Heading(String),
    Text(String),
    List(Vec<String>),
    Table(String, Table),
    Figure(Figure),
}

#[derive(Debug)]
pub(super) struct Figure {
    pub file: String,
    pub caption: String,
    pub svg: String,
}

#[derive(Debug)]
pub(super) struct Table {
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// A table without the columns in which nothing was measured.
    pub(super) fn new<'a>(
        headings: impl IntoIterator<Item = &'a str>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Self {
        let mut headings: Vec<_> = headings.into_iter().map(String::from).collect();
        let mut rows: Vec<_> = rows.into_iter().collect();
        for column in (0..headings.len()).rev() {
            if rows.iter().all(|row| row[column] == MISSING) {
                headings.remove(column);
                rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        Self { headings, rows }
    }

    /// Whether it holds nothing but the rows' names.
    pub(super) fn is_empty(&self) -> bool {
        self.headings.len() < 2
    }

    /// Padded, so that it also reads well in a terminal.
    fn markdown(&self) -> String {
        let rows = [&self.headings].into_iter().chain(&self.rows);
        let rows: Vec<Vec<_>> = rows.map(|row| row.iter().map(|c| markdown(c)).collect()).collect();
        let width = |i: usize| rows.iter().map(|row| row[i].chars().count()).fold(3, usize::max);
        let widths: Vec<_> = (0..self.headings.len()).map(width).collect();
        let line = |cell: &dyn Fn(usize, usize) -> String| {
            let cells: Vec<_> = widths.iter().enumerate().map(|(i, &w)| cell(i, w)).collect();
            format!("| {} |", cells.join(" | "))
        };
        let padded = |row: &Vec<String>| {
            line(&|i, w| if i == 0 { format!("{:w$}", row[i]) } else { format!("{:>w$}", row[i]) })
        };
        let mut lines: Vec<_> = rows.iter().map(padded).collect();
        lines.insert(1, line(&|i, w| "-".repeat(w - 1) + if i == 0 { "-" } else { ":" }));
        lines.join("\n")
    }

    fn html(&self) -> String {
        let cell = |text: &String| match html(text).split_once(" [") {
            Some((value, interval)) => {
                format!("<td><span>{value}</span> <small>[{interval}</small></td>")
            }
            None => format!("<td>{}</td>", tag("span", text)),
        };
        let row = |row: &Vec<_>| format!("<tr>{}</tr>\n", row.iter().map(cell).collect::<String>());
        let head: String = self.headings.iter().map(|text| tag("th", text)).collect();
        let body: String = self.rows.iter().map(row).collect();
        format!("<div><table>\n<tr>{head}</tr>\n{body}</table></div>")
    }
}

impl Document {
    pub(super) fn new(title: &str, blocks: Vec<Block>) -> Self {
        Self { title: title.into(), introduction: Vec::new(), blocks }
    }

    pub(super) fn introduce(&mut self, text: &str) {
        self.introduction.push(Block::Text(text.trim().into()));
    }

    /// Puts `blocks` before the first heading.
    pub(super) fn insert_sections(&mut self, blocks: Vec<Block>) {
        let first = self.blocks.iter().position(|block| matches!(block, Block::Heading(_)));
        let first = first.unwrap_or(self.blocks.len());
        self.blocks.splice(first..first, blocks);
    }

    pub(super) fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Figure(figure) => Some(figure),
            _ => None,
        })
    }

    pub(super) fn markdown(&self) -> String {
        let blocks = self.introduction.iter().chain(&self.blocks).map(|block| match block {
            Block::Heading(text) => format!("\n## {}\n", markdown(text)),
            Block::Text(text) => format!("\n{}\n", markdown(text)),
            Block::List(items) => {
                let items = items.iter().map(|item| format!("- {}\n", markdown(item)));
                format!("\n{}", items.collect::<String>())
            }
            Block::Table(caption, table) => {
                format!("\n### {}\n\n{}\n", markdown(caption), table.markdown())
            }
            Block::Figure(figure) => format!("\n![{}]({})\n", figure.caption, figure.file),
        });
        format!("# {}\n{}", markdown(&self.title), blocks.collect::<String>())
    }

    pub(super) fn html(&self) -> String {
        let blocks = self.introduction.iter().chain(&self.blocks).map(|block| match block {
            Block::Heading(text) => tag("h2", text),
            Block::Text(text) => tag("p", text),
            Block::List(items) => {
                format!("<ul>{}</ul>", items.iter().map(|item| tag("li", item)).collect::<String>())
            }
            Block::Table(caption, table) => tag("h3", caption) + &table.html(),
            Block::Figure(figure) => tag("h3", &figure.caption) + &figure.svg,
        });
        format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width\">\n\
             {}\n<style>{STYLE}</style>\n{}\n{}\n</html>\n",
            tag("title", &self.title),
            tag("h1", &self.title),
            blocks.collect::<Vec<_>>().join("\n"),
        )
    }
}

fn tag(name: &str, text: &str) -> String {
    format!("<{name}>{}</{name}>", html(text))
}

fn html(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn markdown(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        // Brackets are harmless unless a parenthesis follows, and every interval has them.
        if "\\`*<|&".contains(c) || (c == '(' && escaped.ends_with(']')) {
            escaped.push('\\');
        }
        escaped.push(if c.is_control() { ' ' } else { c });
    }
    escaped
}
