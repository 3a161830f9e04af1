//! The options that choose among a few words.

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Delimiter {
    Byte(u8),
    /// Any run of white space.
    Blanks,
    /// Each row is one cell.
    None,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum Format {
    /// One line, separated by spaces
    #[default]
    Plain,
    /// One value a line
    Lines,
    /// One line, separated by commas
    Csv,
    /// An array of strings, which every JSON parser keeps exact
    Json,
    /// A polynomial, such as 3x^2 + 2x + 1
    Poly,
    /// NumPy's binary format, as int64 or else uint64
    Npy,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum TableFormat {
    /// Aligned columns under a header
    #[default]
    Table,
    /// Comma-separated, under a header
    Csv,
    /// One object for each row, with integers as strings
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum CompareFormat {
    /// Aligned columns, and the size at which the NTT overtakes Karatsuba
    Table,
    /// Times in seconds, under a header
    Csv,
    /// Times in seconds, one object for each size
    Json,
    /// A plot of time against size
    Svg,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Algorithm {
    Schoolbook,
    Karatsuba,
    #[value(alias = "ssa", alias = "schoenhage-strassen", alias = "schönhage-strassen")]
    SchonhageStrassen,
    Ntt,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Window {
    /// Every position where the sequences overlap
    Full,
    /// The middle, as long as the longer sequence
    Same,
    /// Only where one sequence lies wholly within the other
    Valid,
}

impl From<Algorithm> for proth::int::Algorithm {
    fn from(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::Schoolbook => Self::Schoolbook,
            Algorithm::Karatsuba => Self::Karatsuba,
            Algorithm::SchonhageStrassen => Self::SchonhageStrassen,
            Algorithm::Ntt => Self::Ntt,
        }
    }
}

impl From<Window> for proth::convolve::Window {
    fn from(window: Window) -> Self {
        match window {
            Window::Full => Self::Full,
            Window::Same => Self::Same,
            Window::Valid => Self::Valid,
        }
    }
}
