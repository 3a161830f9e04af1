//! Decides whether an operand is a file, standard input or a literal, and fetches its text.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::IsTerminal;
use std::path::Path;

use super::text::Text;
use super::{brackets, cells, number, polynomial};
use crate::context::Context;
use crate::failure::{Failure, Result, cause, quote, shorten};

/// Put in front of a negative literal, so that the argument parser does not take it for options.
const SHIELD: &str = " ";

#[derive(Clone, PartialEq)]
pub struct Operand(OsString);

impl Operand {
    /// Lets `argument` pass as an operand if it is like `-5`, `-1,2,3` or `-x^2+1`.
    pub fn shield(argument: &mut OsString) {
        let Some(text) = argument.to_str() else { return };
        let is_option = ["--", "-o", "-c"].iter().any(|start| text.starts_with(start));
        if text.starts_with('-') && !is_option && looks_literal(text) {
            *argument = format!("{SHIELD}{text}").into();
        }
    }

    pub fn new(argument: OsString) -> Self {
        let bare = argument.to_str().and_then(|text| text.strip_prefix(SHIELD));
        Operand(bare.filter(|text| text.len() > 1 && text.starts_with('-')).map(OsString::from).unwrap_or(argument))
    }

    pub fn is_stdin(&self) -> bool {
        self.0 == "-"
    }

    /// The text of the operand, if it is not standard input and names no file.
    pub fn literal(&self) -> Option<&str> {
        let text = self.0.to_str().filter(|_| !self.is_stdin())?;
        let is_file = Path::new(text).metadata().is_ok_and(|found| !found.is_dir());
        (!is_file && !looks_like_path(text) && (looks_literal(text) || !Path::new(text).exists())).then_some(text)
    }

    pub fn load(&self, context: &Context) -> Result<Text> {
        let memory = &context.memory;
        if self.is_stdin() {
            if std::io::stdin().is_terminal() {
                context.console.hide();
                context.console.note("reading standard input; end it with Ctrl-D");
            }
            return Text::read(self.name(), std::io::stdin().lock(), 0, memory);
        }
        if let Some(literal) = self.literal() {
            return Text::new(self.name(), literal.into(), memory);
        }
        let file = File::open(&self.0).map_err(|error| Failure::Data(format!("{}: {}", self.name(), cause(&error))))?;
        if let Some(text) = self.0.to_str().filter(|text| is_plainly_literal(text)) {
            let (text, value) = (shorten(text, 40), if polynomial::is_polynomial(text) { "{}+0" } else { "[{}]" });
            return Err(Failure::Usage(format!(
                "`{text}` is both a value and the name of a file: write ./{text} for the file, or '{}' for the value",
                value.replace("{}", &text)
            )));
        }
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        Text::read(self.name(), file, size, memory)
    }

    /// What messages call this operand.
    pub fn name(&self) -> String {
        match self.literal() {
            Some(literal) => format!("operand {}", quote(literal)),
            None if self.is_stdin() => "standard input".to_owned(),
            None => shorten(&OsStr::to_string_lossy(&self.0), 200),
        }
    }
}

fn looks_literal(text: &str) -> bool {
    let text = super::without_assignment(cells::trim(text));
    number::starts_like_number(text)
        || text.starts_with(['[', '(', '{'])
        || brackets::is_list(text)
        || polynomial::is_polynomial(text)
}

/// Whether `text` is a valid literal beyond doubt, unlike `1st` or `x-old`.
fn is_plainly_literal(text: &str) -> bool {
    let is_number = |word: &str| word.is_empty() || number::parse(word, None).is_ok();
    let is_term = |term: &str| term.split(['x', '^', '*']).all(|part| number::all_digits(part.trim()));
    text.split([',', ' ', ';']).all(is_number) || polynomial::is_polynomial(text) && text.split(['+', '-']).all(is_term)
}

/// A mistyped path should get "no such file", and a mistyped number "not an integer".
fn looks_like_path(text: &str) -> bool {
    let is_extension = |end: &str| end.starts_with(char::is_alphabetic) && end.chars().all(char::is_alphanumeric);
    let has_extension =
        text.rsplit_once('.').is_some_and(|(_, end)| is_extension(end)) && number::parse(text, None).is_err();
    let has_folder = text.contains(['/', '\\'])
        && !text.contains([',', '\n', '^'])
        && !text.chars().all(|c| c.is_ascii_digit() || "-/ ".contains(c));
    let is_word = !looks_literal(text)
        && !number::is_missing(text)
        && !text.contains([',', '\n'])
        && text.contains(char::is_alphabetic);
    has_extension && !text.contains('\n')
        || has_folder
        || is_word
        || text.starts_with(['/', '~'])
        || text == "."
        || text == ".."
}
