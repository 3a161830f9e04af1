//! Lists as programs print them: `[1, 2, 3]`, `{1,2,3}`, `array([1, 2, 3], dtype=int64)`, `[[1, 2], [3, 4]]`.

use super::cells::trim;
use super::number::{self, Flaw};
use super::text::Text;
use crate::failure::{Result, quote};
use crate::limits;
use crate::memory::Memory;

const OPEN: [char; 3] = ['[', '(', '{'];
const CLOSE: [char; 3] = [']', ')', '}'];

/// Whether `content` starts with a list, and not with a header such as `mass (kg)`.
pub fn is_list(content: &str) -> bool {
    let mut rest = trim(content);
    let mut depth = 0;
    while let Some(inside) = without_wrapper(rest).strip_prefix(OPEN) {
        rest = trim(inside);
        depth += 1;
    }
    let first = rest.split([',', ' ', ']']).next().unwrap_or_default();
    let is_value = number::starts_like_number(rest) || number::is_missing(first) || rest.starts_with(['"', '\'']);
    depth > 0 && (is_value || rest.is_empty() || rest.starts_with(CLOSE) || rest.starts_with(','))
}

/// `text` without the name of a constructor in front of its bracket.
fn without_wrapper(text: &str) -> &str {
    let wrappers = ["np.array", "numpy.array", "array", "torch.tensor", "tensor", "vec!", "list", "set", "c", "&"];
    let bare = wrappers.iter().filter_map(|name| text.strip_prefix(name)).find(|rest| rest.starts_with(OPEN));
    // NumPy prints the members of a list as `np.int64(1)`.
    let scalar = || Some(text.strip_prefix("np.")?.trim_start_matches(|c: char| c.is_ascii_alphanumeric()));
    bare.or_else(|| scalar().filter(|rest| rest.starts_with('('))).unwrap_or(text)
}

/// What is inside each innermost pair of brackets. They are the rows of a table, most often its only row.
pub fn groups<'a>(text: &Text, content: &'a str, memory: &Memory) -> Result<Vec<&'a str>> {
    let (mut groups, mut open) = (Vec::new(), Vec::<&str>::new());
    let (mut start, mut innermost, mut is_wrapped) = (0, false, false);
    for at in (0..content.len()).filter(|&at| matches!(content.as_bytes()[at], b'[' | b']' | b'(' | b')' | b'{' | b'}'))
    {
        let (between, bracket) = (&content[start..at], &content[at..=at]);
        start = at + 1;
        if bracket.starts_with(OPEN) {
            expect_filler(text, between, &content[at - between.len()..])?;
            if open.len() == limits::NESTING {
                let message = format!("brackets are nested too deeply: the limit is {}", limits::NESTING);
                return Err(text.error(bracket, message));
            }
            if bracket == "{" && content[start..].split([',', '}']).next().is_some_and(|first| first.contains("\":")) {
                return Err(
                    text.error(bracket, "a JSON object is not a sequence; extract the array, as `jq .name` does")
                );
            }
            open.push(bracket);
            (innermost, is_wrapped) = (true, between.ends_with(char::is_alphanumeric));
            continue;
        }
        match open.pop() {
            Some(opened) if matches!((opened, bracket), ("[", "]") | ("(", ")") | ("{", "}")) => {}
            _ => return Err(text.error(bracket, format!("this `{bracket}` closes nothing"))),
        }
        if !std::mem::take(&mut innermost) {
            expect_filler(text, between, between)?;
        } else if bracket == ")"
            && !is_wrapped
            && number::parse(trim(between), None).is_ok_and(|_| !between.contains([',', ' ']))
        {
            return Err(text.error(between, format!("{} in brackets {}", quote(trim(between)), Flaw::Accounting)));
        } else {
            memory.grow(&mut groups, 1, "reading the input")?;
            groups.push(between);
        }
    }
    match open.last() {
        Some(bracket) => Err(text.error(bracket, format!("this `{bracket}` is never closed; is the input cut short?"))),
        None => expect_filler(text, &content[start..], &content[start..]).map(|()| groups),
    }
}

/// Between groups there may be only separators, NumPy's `dtype`, and the wrapper with which `ahead` starts a group.
fn expect_filler(text: &Text, between: &str, ahead: &str) -> Result<()> {
    let is_separator = |c: char| c.is_whitespace() || c == ',' || c == ';';
    let (stray, ahead) = (between.trim_matches(is_separator), ahead.trim_start_matches(is_separator));
    if let (true, Some((at, _))) = (stray.is_empty(), between.match_indices(',').nth(1)) {
        return Err(text.error(&between[at..], "an empty cell among the lists; write [0] or remove the comma"));
    }
    if stray.is_empty() || stray.starts_with("dtype=") || without_wrapper(ahead).len() + stray.len() == ahead.len() {
        return Ok(());
    }
    let is_elided = stray.contains("...");
    let cause = if is_elided { Flaw::Elided.to_string() } else { "stands outside the brackets of a list".to_owned() };
    Err(text.error(stray, format!("{} {cause}", quote(stray))))
}
