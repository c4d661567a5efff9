//! Mends what real files hold and XML forbids.

/// Overwrites comments and declarations with spaces: real files have `--` within the former, and
/// text before the latter, which XML forbids.
pub(super) fn blank_comments(text: String) -> String {
    let mut result = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some(at) = rest.find('<') {
        let (before, tag) = rest.split_at(at);
        result.push_str(before);
        let kinds = [("<!--", "-->", true), ("<?", "?>", true), ("<![CDATA[", "]]>", false)];
        let (length, blank) = match kinds.into_iter().find(|kind| tag.starts_with(kind.0)) {
            Some((open, close, blank)) => match tag[open.len()..].find(close) {
                Some(inner) => (open.len() + inner + close.len(), blank),
                None => (tag.len(), false),
            },
            None => (1, false),
        };
        if blank {
            result.extend(tag[..length].chars().map(|c| if c == '\n' { c } else { ' ' }));
        } else {
            result.push_str(&tag[..length]);
        }
        rest = &tag[length..];
    }
    result + rest
}

/// Escapes each `&` that begins no reference, as in an author's or a material's name.
pub(super) fn escape_ampersands(text: String) -> String {
    if !text.contains('&') {
        return text;
    }
    let references = ["#", "amp;", "lt;", "gt;", "quot;", "apos;"];
    let mut pieces = text.split('&');
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let is_reference = references.iter().any(|reference| piece.starts_with(reference));
        result.extend([if is_reference { "&" } else { "&amp;" }, piece]);
    }
    result
}
