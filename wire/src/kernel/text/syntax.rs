//! The pieces of a header's value.

/// RFC 3261 25.1.
pub fn is_token(text: &str) -> bool {
    !text.is_empty()
        && text.bytes().all(|c| c.is_ascii_alphanumeric() || b"-.!%*_+`'~".contains(&c))
}

/// Splits at each separator that stands outside quotes and angle brackets, and trims the pieces.
pub fn split(value: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut quoted, mut escaped, mut bracketed) = (false, false, false);
    let pieces = value.split(move |c| {
        match c {
            _ if escaped => escaped = false,
            '\\' if quoted => escaped = true,
            '"' => quoted = !quoted,
            '<' | '>' if !quoted => bracketed = c == '<',
            _ => return c == separator && !quoted && !bracketed,
        }
        false
    });
    pieces.map(str::trim)
}

/// A `;name=value` parameter of a header's value, unquoted. Empty for one that has only a name.
pub fn parameter<'a>(value: &'a str, name: &str) -> Option<&'a str> {
    split(value, ';').skip(1).find_map(|parameter| {
        let (key, value) = parameter.split_once('=').unwrap_or((parameter, ""));
        key.trim().eq_ignore_ascii_case(name).then(|| value.trim().trim_matches('"'))
    })
}

/// A Content-Type without its parameters, in lower case.
pub fn media_type(content_type: &str) -> String {
    split(content_type, ';').next().unwrap_or_default().to_ascii_lowercase()
}
