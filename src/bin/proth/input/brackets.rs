//! Lists as programs print them: `[1, 2]`, `array([[1, 2], [3, 4]], dtype=int8)`, `[mpz(1), mpz(2)]`, `int a[] = {1, 2};`.
//!
//! One rule covers them all: a declaration may precede the list, a name may stand right before any opening bracket, and
//! keyword arguments may follow a list. None of these changes the numbers.

use super::cells::{filled_lines, trim};
use super::text::Text;
use crate::context::Context;
use crate::failure::{Result, quote};
use crate::limits;
use crate::number::{self, Flaw};

const OPEN: [char; 3] = ['[', '(', '{'];
const CLOSE: [char; 3] = [']', ')', '}'];
/// A declaration, or a name with its path and type arguments, is no longer than this.
const LONGEST_NAME: usize = 200;

/// Constructors that list the highest degree first: those of NumPy, SymPy, galois, PARI and MATLAB.
const DESCENDING: [&str; 7] = ["poly1d", "Poly", "PurePoly", "DMP", "DMP_Python", "Pol", "poly2sym"];
/// Parts of the names of types. Before round brackets and bare numbers, any other name may be a function's.
const TYPE_WORDS: [&str; 13] =
    ["list", "array", "vec", "seq", "set", "tensor", "tuple", "int", "big", "mpz", "zz", "decimal", "np."];

/// The list that `content` is, without its declaration. A header such as `mass (kg)` or `Run(1)` is none.
pub fn find(content: &str) -> Option<&str> {
    let is_title = |list: &str| {
        let mut lines = filled_lines(content).map(trim);
        let (first, name) = (lines.next().unwrap_or_default(), name_at(list));
        let is_type = is_type_name(name);
        let is_surely_list =
            list.len() == content.len() && (name.is_empty() || name == "c" || is_type && openings(list) > 1);
        let is_whole = || first.matches(OPEN).count() == first.matches(CLOSE).count() && !first.ends_with('=');
        let continues =
            |last: &str| openings(last) > 0 && (name_at(last) == name || is_type && is_type_name(name_at(last)));
        !is_surely_list && lines.next_back().is_some_and(|last| !continues(last)) && is_whole()
    };
    [below_declaration(content), Some(content)].into_iter().flatten().find(|list| openings(list) > 0 && !is_title(list))
}

/// What follows a declaration such as `const int taps[2] =`, `let a: [i32; 2] =` or `a = new int[]`.
fn below_declaration(content: &str) -> Option<&str> {
    let end = content.bytes().take(LONGEST_NAME).position(|byte| byte == b'=' || byte == b'\n');
    let declared = end.and_then(|end| {
        let (left, right) = (&content[..end], content[end..].strip_prefix('=')?);
        // In `array([1], dtype=int8)` the sign stands inside brackets, and in `a(1), b = [2]` a list stands before it.
        let is_outside = left.matches(OPEN).count() == left.matches(CLOSE).count();
        (is_outside && (!left.contains(',') || left.contains('<'))).then(|| trim(right))
    });
    let value = declared.unwrap_or(content);
    // Java, Go and C++ put the type right before the braces.
    let brace = value.bytes().take(LONGEST_NAME).position(|byte| b"{(\n".contains(&byte));
    let is_type = |text: &str| text.contains(char::is_alphabetic) && (text.contains(['[', '<']) || !text.contains(','));
    let typed = brace.filter(|&at| value[at..].starts_with('{') && is_type(&value[..at])).map(|at| &value[at..]);
    typed.or(declared).filter(|_| content.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '$'))
}

/// How many brackets open before the first value of a list, or 0 if `text` starts no list.
fn openings(text: &str) -> usize {
    let (mut rest, mut depth) = (trim(text), 0);
    while let Some(inside) = rest[name_at(rest).len()..].strip_prefix(OPEN) {
        rest = trim(inside);
        depth += 1;
    }
    let first = rest.split([',', ' ', ']']).next().unwrap_or_default();
    let is_value = number::starts_like_number(rest) || number::is_missing(first) || rest.starts_with(['"', '\'']);
    if is_value || rest.is_empty() || rest.starts_with(CLOSE) || rest.starts_with(',') { depth } else { 0 }
}

/// The name that stands right before a bracket at the start of `text`, such as `np.array`, `vec!` or `&`.
pub fn name_at(text: &str) -> &str {
    let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.:!&$@<>".contains(byte);
    let (name, rest) = text.split_at(text.bytes().take(LONGEST_NAME).take_while(is_part).count());
    let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic() || "_&@".contains(c)) && rest.starts_with(OPEN);
    if is_name { name } else { "" }
}

fn is_type_name(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    name.is_empty() || name == "c" || name == "&" || TYPE_WORDS.iter().any(|word| name.contains(word))
}

/// The name in `list`, if that is like `fib(10)`: more likely a call than a constructor around one number.
pub fn lone_call(list: &str) -> Option<&str> {
    let name = name_at(list);
    let argument = list[name.len()..].strip_prefix('(')?.strip_suffix(')')?;
    (!is_type_name(name) && number::parse(trim(argument), None).is_ok()).then_some(name)
}

/// What is inside each innermost pair of brackets. They are the rows of a table, most often its only row.
pub struct Groups<'a> {
    pub rows: Vec<&'a str>,
    /// How many axes the list has. Brackets that only belong to a constructor do not count.
    pub axes: usize,
    /// Where the groups are constructors around single numbers: how many of them each innermost list has.
    pub numbers_in_lists: Vec<usize>,
}

pub fn groups<'a>(text: &Text, content: &'a str, context: &Context) -> Result<Groups<'a>> {
    let mut groups = Groups { rows: Vec::new(), axes: 0, numbers_in_lists: Vec::new() };
    let mut numbers = 0;
    // Each open bracket with the name before it, and whether the last bracket was an opening one.
    let (mut open, mut is_innermost) = (Vec::<(&str, &str)>::new(), false);
    let mut rest = content;
    while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'[' | b']' | b'(' | b')' | b'{' | b'}')) {
        let ahead = rest.trim_start_matches(is_separator);
        if !is_innermost && open.last().is_some_and(|&(_, bracket)| bracket == "(") && is_keyword(ahead) {
            rest = from_closing(ahead);
            continue;
        }
        let (between, bracket) = (&rest[..at], &rest[at..=at]);
        rest = &rest[at + 1..];
        if bracket.starts_with(OPEN) {
            let name =
                between.rsplit(is_separator).next().filter(|name| *name == name_at(text.from(name))).unwrap_or("");
            let before = &between[..between.len() - name.len()];
            // Python's `array('i', [1, 2])` names its type first.
            let is_type_code = matches!(before.trim_end().as_bytes(), [b'\'', b'a'..=b'z' | b'A'..=b'Z', b'\'', b',']);
            expect_filler(text, if is_type_code && is_innermost { "" } else { before })?;
            check_opening(text, name, bracket, open.len())?;
            open.push((name, bracket));
            is_innermost = true;
            continue;
        }
        let axes = open.iter().filter(|(name, bracket)| name.is_empty() || *bracket != "(").count();
        let name = match open.pop() {
            Some((name, opened)) if matches!((opened, bracket), ("[", "]") | ("(", ")") | ("{", "}")) => name,
            _ => return Err(text.error(bracket, format!("this `{bracket}` closes nothing"))),
        };
        if !std::mem::take(&mut is_innermost) {
            expect_filler(text, between)?;
            if numbers > 0 {
                context.memory.grow(&mut groups.numbers_in_lists, 1, "reading the input")?;
                groups.numbers_in_lists.push(std::mem::take(&mut numbers));
            }
            continue;
        }
        let is_single = !trim(between).contains([',', ' ']);
        if bracket == ")" && name.is_empty() && is_single && number::parse(trim(between), None).is_ok() {
            return Err(text.error(between, format!("{} in brackets {}", quote(trim(between)), Flaw::Accounting)));
        }
        let is_call = bracket == ")" && !name.is_empty();
        if is_call && (!is_single || open.is_empty()) && !is_type_name(name) {
            let doubt =
                format!("{}: {} is taken for a constructor, and its arguments for the values", text.name, quote(name));
            context.console.warn(doubt);
        }
        groups.axes = groups.axes.max(axes + usize::from(is_call && !is_single));
        numbers += usize::from(is_call && is_single);
        context.memory.grow(&mut groups.rows, 1, "reading the input")?;
        groups.rows.push(between);
    }
    match open.last() {
        Some((_, bracket)) => {
            Err(text.error(bracket, format!("this `{bracket}` is never closed; is the input cut short?")))
        }
        None => expect_filler(text, rest).map(|()| groups),
    }
}

/// Refuses a bracket that opens something other than a list from the lowest degree, inside `depth` others.
fn check_opening(text: &Text, name: &str, bracket: &str, depth: usize) -> Result<()> {
    let inside = &text.from(bracket)[1..];
    if depth == limits::NESTING {
        Err(text.error(bracket, format!("brackets are nested too deeply: the limit is {}", limits::NESTING)))
    } else if bracket == "{" && inside.split([',', '{', '}']).next().is_some_and(|first| first.contains("\":")) {
        Err(text.error(bracket, "a JSON object is not a sequence; extract the array, as `jq .name` does"))
    } else if name.split(['.', ':']).any(|part| DESCENDING.contains(&part)) {
        let advice = "give the bare list in reverse, or the polynomial as in 4x^2 - 3x + 5";
        Err(text.error(name, format!("{} lists the highest degree first, and proth the lowest; {advice}", quote(name))))
    } else {
        Ok(())
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || c == ',' || c == ';'
}

/// Whether `text` starts with a keyword argument, such as `dtype=int64`.
fn is_keyword(text: &str) -> bool {
    let after = text.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '_');
    after.len() < text.len() && after.trim_start_matches(' ').starts_with('=')
}

/// `text` from the first closing bracket that it does not open itself.
pub fn from_closing(text: &str) -> &str {
    let mut depth = 0;
    let end = text.find(|c| {
        depth += isize::from(OPEN.contains(&c)) - isize::from(CLOSE.contains(&c));
        depth < 0
    });
    &text[end.unwrap_or(text.len())..]
}

/// Between groups there may be only separators.
fn expect_filler(text: &Text, between: &str) -> Result<()> {
    let stray = between.trim_matches(is_separator);
    match between.match_indices(',').nth(1) {
        _ if stray.contains("...") => Err(text.error(stray, format!("{} {}", quote(stray), Flaw::Elided))),
        // A bare list may have NumPy's `dtype` beside it too.
        _ if stray.starts_with("dtype=") => Ok(()),
        _ if !stray.is_empty() => {
            Err(text.error(stray, format!("{} stands outside the brackets of a list", quote(stray))))
        }
        Some((at, _)) => {
            Err(text.error(&between[at..], "an empty cell among the lists; write [0] or remove the comma"))
        }
        None => Ok(()),
    }
}
