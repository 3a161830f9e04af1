//! The `proth` command: exact products of the integers and sequences in people's files.

mod args;
mod commands;
mod console;
mod context;
mod failure;
mod input;
mod limits;
mod memory;
mod option_values;
mod output;
mod sequence;

use std::process::ExitCode;

use failure::Failure;

fn main() -> ExitCode {
    memory::survive_limits();
    let cli = args::parse().unwrap_or_else(|error| error.exit());
    let (status, message) = match commands::run(cli) {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::Data(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    console::print(format_args!("error: {message}"));
    ExitCode::from(status)
}
