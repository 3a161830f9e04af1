//! Runs the built `proth` as its users do.

mod commands;
mod expressions;
mod files;
mod forms;
mod grids;
mod limits;
mod output;
mod refusals;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const PROTH: &str = env!("CARGO_BIN_EXE_proth");

/// A folder of its own for one test, in which the command runs.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Folder(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn run(&self, line: &str) -> Outcome {
        self.pipe(line, "")
    }

    fn pipe(&self, line: &str, input: &str) -> Outcome {
        self.launch(Command::new(PROTH).args(words(line)), input)
    }

    /// Runs a shell script in which `proth` is the built command.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Outcome {
        let script = format!("proth() {{ \"$PROTH\" \"$@\"; }}; {script}");
        self.launch(Command::new("sh").env("PROTH", PROTH).args(["-c", &script]), "")
    }

    fn launch(&self, command: &mut Command, input: &str) -> Outcome {
        command.current_dir(self.0.path()).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // A command that refuses its arguments never reads.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let output = child.wait_with_output().unwrap();
        Outcome {
            command: format!("{:?}", command.get_args().collect::<Vec<_>>()),
            status: output.status.code(),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

/// Splits at spaces outside single quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('\'').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

fn run(line: &str) -> Outcome {
    Folder::new().run(line)
}

#[derive(Debug)]
struct Outcome {
    /// What was run, for the message of a failed assertion.
    command: String,
    status: Option<i32>,
    out: String,
    err: String,
}

impl Outcome {
    #[track_caller]
    fn prints(&self, expected: &str) -> &Self {
        assert_eq!((self.status, self.out.as_str()), (Some(0), format!("{expected}\n").as_str()), "{self:?}");
        self
    }

    #[track_caller]
    fn silently(&self) {
        assert_eq!((self.status, self.err.as_str()), (Some(0), ""), "{}", self.command);
    }

    #[track_caller]
    fn says(&self, pieces: &[&str]) -> &Self {
        for piece in pieces {
            assert!(self.err.contains(piece), "no {piece:?} in {self:?}");
        }
        self
    }

    #[track_caller]
    fn fails(&self, status: i32, pieces: &[&str]) {
        assert_eq!((self.status, self.out.as_str()), (Some(status), ""), "{self:?}");
        assert!(self.err.len() < 1000, "a long message from {}", self.command);
        self.says(pieces);
    }
}

/// Reads `content` as a file and prints it back, by convolving it with 1.
fn read_sequence(content: impl AsRef<[u8]>, options: &str) -> Outcome {
    let outcome = Folder::new().with("data.csv", &content).run(&format!("convolve data.csv 1 {options}"));
    let shown: String = String::from_utf8_lossy(content.as_ref()).chars().take(200).collect();
    Outcome { command: format!("{shown:?} {options}"), ..outcome }
}

/// Reads `content` as a file that holds one integer, and prints it back.
fn read_integer(content: &str, options: &str) -> Outcome {
    let outcome = Folder::new().with("number.txt", content).run(&format!("mul number.txt 1 {options}"));
    Outcome { command: format!("{content:.200} {options}"), ..outcome }
}
