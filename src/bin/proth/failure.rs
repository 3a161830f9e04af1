//! Why a run ends without its result.

pub type Result<T> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The data, or the machine, does not allow the job: exit status 1.
    Data(String),
    /// The command line does not describe a job: exit status 2.
    Usage(String),
    /// The reader of our output has seen enough, as `head` does. Nothing is wrong.
    ClosedPipe,
}

impl From<proth::Error> for Failure {
    fn from(error: proth::Error) -> Self {
        // The library names the offending value, which may have millions of digits.
        Failure::Data(shorten(&error.to_string(), 300))
    }
}

/// A short piece of the input in backticks, safe to print on a terminal.
pub fn quote(text: &str) -> String {
    format!("`{}`", shorten(text, 40))
}

/// At most `limit` characters from the two ends of `text`, with control characters made visible.
pub fn shorten(text: &str, limit: usize) -> String {
    let kept = if text.chars().nth(limit).is_none() {
        text.to_owned()
    } else {
        let tail = text.char_indices().nth_back(limit / 4).map_or(0, |(at, _)| at);
        text.chars().take(limit / 2).chain(['…']).chain(text[tail..].chars()).collect()
    };
    let visible = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    kept.chars().map(visible).collect()
}

/// An I/O error in the words of a message: "no such file or directory", without its number.
pub fn cause(error: &std::io::Error) -> String {
    let text = error.to_string().to_lowercase();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

/// "1 value", "2 values".
pub fn count(n: usize, noun: &str) -> String {
    format!("{n} {noun}{}", if n == 1 { "" } else { "s" })
}
