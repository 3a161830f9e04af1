//! Coefficients over one denominator, as `interpolate` writes them: `2/2 1/2 1/2`, or `(x^2 + x + 2) / 2`.

use std::ops::Range;

use proth::BigInt;

use super::brackets;
use super::cells::trim;
use super::text::Text;
use super::values::Values;
use crate::context::Context;
use crate::expression::{self, Evidence};
use crate::failure::{Failure, Result};
use crate::number;

pub struct Denominator {
    value: BigInt,
    /// How many values it stood under, unless it stood under a whole polynomial.
    uses: Option<usize>,
}

impl Denominator {
    /// Overwrites the denominator in `text` with spaces, which leaves the numerators where they were.
    pub fn take(text: &mut Text, context: &Context) -> Result<Option<Self>> {
        let whole = trim(&text.content);
        let Some((above, below)) = whole.split_once('/') else { return Ok(None) };
        let below = below.trim_start_matches(' ');
        let spelling = &below[..below.bytes().take_while(u8::is_ascii_alphanumeric).count()];
        let is_bracketed =
            above.strip_prefix('(').is_some_and(|inside| brackets::from_closing(inside).trim_end() == ")");
        let is_polynomial = is_bracketed && spelling == below;
        let is_list = number::parse(above.trim_start_matches(|c| "[\" \n".contains(c)), None).is_ok()
            && expression::evidence(whole.lines().next().unwrap_or_default()) != Evidence::Strong;
        if spelling.is_empty() || !is_polynomial && !is_list {
            return Ok(None);
        }
        let value = BigInt::from(Values::new(text, None, context).parse(spelling, || None)?);
        if value == BigInt::ZERO {
            return Err(text.error(spelling, "the denominator is 0"));
        }

        let start = text.offset(whole);
        let mut blanks: Vec<Range<usize>> = Vec::new();
        if is_polynomial {
            blanks.extend([start..start + 1, start + above.trim_end().len() - 1..start + whole.len()]);
        } else {
            for (slash, _) in whole.match_indices('/') {
                let rest = whole[slash + 1..].strip_prefix(spelling);
                if !rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(|c| ",; \t\r\n\"]".contains(c))) {
                    return Err(text.error(&whole[slash..], UNEQUAL));
                }
                context.memory.grow(&mut blanks, 1, "reading the input")?;
                blanks.push(start + slash..start + slash + 1 + spelling.len());
            }
        }
        let uses = (!is_polynomial).then_some(blanks.len());
        let mut bytes = std::mem::take(&mut text.content).into_bytes();
        blanks.into_iter().for_each(|blank| bytes[blank].fill(b' '));
        text.content = String::from_utf8(bytes).expect("whole characters were overwritten");
        Ok(Some(Denominator { value, uses }))
    }

    /// The value, if each of the `len` numerators that were read from the input `name` had it.
    pub fn of(self, len: usize, name: &str) -> Result<BigInt> {
        match self.uses {
            Some(uses) if uses != len => Err(Failure::Data(format!("{name}: {UNEQUAL}"))),
            _ => Ok(self.value),
        }
    }
}

const UNEQUAL: &str = "write every coefficient over the same denominator, as in 2/2 1/2 0/2";
