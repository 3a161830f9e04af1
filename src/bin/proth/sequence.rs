//! Integers and sequences of them, held in machine words for as long as they fit.

use proth::num_bigint::Sign;
use proth::{BigInt, BigUint, int};

use crate::failure::Result;
use crate::memory::{self, Memory, bytes_of};

const HOLDING: &str = "holding the values";

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Small(i128),
    Big(BigInt),
}

impl From<BigInt> for Value {
    fn from(value: BigInt) -> Self {
        i128::try_from(&value).map_or(Value::Big(value), Value::Small)
    }
}

impl From<Value> for BigInt {
    fn from(value: Value) -> Self {
        match value {
            Value::Small(value) => value.into(),
            Value::Big(value) => value,
        }
    }
}

impl Value {
    /// The value in backticks for a message, or its size if it is long.
    pub fn brief(&self) -> String {
        match self {
            Value::Small(value) => format!("`{value}`"),
            Value::Big(value) => format!("of {} bits", value.bits()),
        }
    }
}

/// Rows of equal length, one after another.
pub struct Grid {
    pub entries: Sequence,
    pub columns: usize,
}

impl Grid {
    /// The grid whose only row is `entries`.
    pub fn row(entries: Sequence) -> Self {
        Grid { columns: entries.len(), entries }
    }

    pub fn shape(&self) -> [usize; 2] {
        [self.entries.len() / self.columns, self.columns]
    }
}

pub enum Sequence {
    Words(Vec<i64>),
    /// Unsigned words and exact products, which overflow `i64` and still need no allocation.
    Wide(Vec<i128>),
    Big(Vec<BigInt>),
}

impl Sequence {
    pub fn new() -> Self {
        Sequence::Words(Vec::new())
    }

    pub fn len(&self) -> usize {
        match self {
            Sequence::Words(values) => values.len(),
            Sequence::Wide(values) => values.len(),
            Sequence::Big(values) => values.len(),
        }
    }

    pub fn get(&self, index: usize) -> Value {
        match self {
            Sequence::Words(values) => Value::Small(values[index].into()),
            Sequence::Wide(values) => Value::Small(values[index]),
            Sequence::Big(values) => values[index].clone().into(),
        }
    }

    /// The bits of the largest magnitude.
    pub fn bits(&self) -> u64 {
        let bits = |union: u128| u64::from(u128::BITS - union.leading_zeros());
        match self {
            Sequence::Words(values) => bits(values.iter().fold(0, |all, value| all | value.unsigned_abs()).into()),
            Sequence::Wide(values) => bits(values.iter().fold(0, |all, value| all | value.unsigned_abs())),
            Sequence::Big(values) => values.iter().map(BigInt::bits).max().unwrap_or(0),
        }
    }

    /// The memory of a copy in big integers.
    pub fn bytes_as_big(&self) -> u64 {
        let bits = if let Sequence::Big(values) = self { values.iter().map(BigInt::bits).sum() } else { 0 };
        memory::big_integers(self.len(), bits)
    }

    #[inline]
    pub fn push_word(&mut self, word: i64, memory: &Memory) -> Result<()> {
        match self {
            Sequence::Words(values) if values.len() < values.capacity() => values.push(word),
            _ => self.push(Value::Small(word.into()), memory)?,
        }
        Ok(())
    }

    pub fn push(&mut self, value: Value, memory: &Memory) -> Result<()> {
        let index = self.len();
        self.pad(index + 1, memory)?;
        self.set(index, value, memory)
    }

    /// Appends zeros until there are `len` values.
    pub fn pad(&mut self, len: usize, memory: &Memory) -> Result<()> {
        fn pad<T: Default>(values: &mut Vec<T>, len: usize, memory: &Memory) -> Result<()> {
            if let Some(more) = len.checked_sub(values.len()) {
                memory.grow(values, more, HOLDING)?;
                values.resize_with(len, T::default);
            }
            Ok(())
        }
        match self {
            Sequence::Words(values) => pad(values, len, memory),
            Sequence::Wide(values) => pad(values, len, memory),
            Sequence::Big(values) => pad(values, len, memory),
        }
    }

    /// Replaces one value, and widens the whole sequence if the new one needs that.
    #[inline]
    pub fn set(&mut self, index: usize, value: Value, memory: &Memory) -> Result<()> {
        match (&mut *self, value) {
            (Sequence::Words(values), Value::Small(value)) => match i64::try_from(value) {
                Ok(word) => values[index] = word,
                Err(_) => {
                    memory.require(bytes_of::<i128>(values.len()), HOLDING)?;
                    let mut wide: Vec<i128> = values.iter().map(|&word| word.into()).collect();
                    wide[index] = value;
                    *self = Sequence::Wide(wide);
                }
            },
            (Sequence::Wide(values), Value::Small(value)) => values[index] = value,
            (_, value) => {
                memory.require(memory::big_integers(1, 0), HOLDING)?;
                let mut values = std::mem::replace(self, Sequence::new()).into_big(memory)?;
                values[index] = value.into();
                *self = Sequence::Big(values);
            }
        }
        Ok(())
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Sequence::Words(values) => values.truncate(len),
            Sequence::Wide(values) => values.truncate(len),
            Sequence::Big(values) => values.truncate(len),
        }
    }

    /// The values at `start`, `start + step` and so on.
    pub fn every(&self, start: usize, step: usize, memory: &Memory) -> Result<Self> {
        self.gather((start..self.len()).step_by(step), memory)
    }

    /// The values at `indices`, in that order.
    pub fn gather(&self, indices: impl ExactSizeIterator<Item = usize>, memory: &Memory) -> Result<Self> {
        let len = indices.len();
        let bytes = match self {
            Sequence::Words(_) => bytes_of::<i64>(len),
            Sequence::Wide(_) => bytes_of::<i128>(len),
            Sequence::Big(_) => self.bytes_as_big(),
        };
        memory.require(bytes, HOLDING)?;
        Ok(match self {
            Sequence::Words(values) => Sequence::Words(indices.map(|index| values[index]).collect()),
            Sequence::Wide(values) => Sequence::Wide(indices.map(|index| values[index]).collect()),
            Sequence::Big(values) => Sequence::Big(indices.map(|index| values[index].clone()).collect()),
        })
    }

    /// The values modulo 2^64, unless some are big integers.
    pub fn low_words(&self, memory: &Memory) -> Result<Option<Vec<u64>>> {
        memory.require(bytes_of::<u64>(self.len()), HOLDING)?;
        Ok(match self {
            Sequence::Words(values) => Some(values.iter().map(|&value| value as u64).collect()),
            Sequence::Wide(values) => Some(values.iter().map(|&value| value as u64).collect()),
            Sequence::Big(_) => None,
        })
    }

    pub fn into_big(self, memory: &Memory) -> Result<Vec<BigInt>> {
        if !matches!(self, Sequence::Big(_)) {
            memory.require(memory::big_integers(self.len(), 0), HOLDING)?;
        }
        Ok(match self {
            Sequence::Words(values) => values.into_iter().map(BigInt::from).collect(),
            Sequence::Wide(values) => values.into_iter().map(BigInt::from).collect(),
            Sequence::Big(values) => values,
        })
    }

    /// The values in `0..modulus`, for a modulus that fits a word.
    pub fn into_residues(self, modulus: u64, memory: &Memory) -> Result<Vec<u64>> {
        // Most input is reduced already, and a comparison is far cheaper than a division.
        let reduce = |value: i128| match u64::try_from(value) {
            Ok(word) if word < modulus => word,
            _ => value.rem_euclid(modulus.into()) as u64,
        };
        let reduce_big = |value: &BigInt| {
            let rest = (value.magnitude() % modulus).iter_u64_digits().next().map_or(0, i128::from);
            reduce(if value.sign() == Sign::Minus { -rest } else { rest })
        };
        memory.require(bytes_of::<u64>(self.len()), HOLDING)?;
        Ok(match self {
            Sequence::Words(values) => values.into_iter().map(|word| reduce(word.into())).collect(),
            Sequence::Wide(values) => values.iter().map(|&value| reduce(value)).collect(),
            Sequence::Big(values) => values.iter().map(reduce_big).collect(),
        })
    }

    pub fn from_residues<W: Into<u64> + Copy>(residues: Vec<W>, memory: &Memory) -> Result<Self> {
        if residues.iter().all(|&residue| i64::try_from(residue.into()).is_ok()) {
            memory.require(bytes_of::<i64>(residues.len()), HOLDING)?;
            Ok(Sequence::Words(residues.into_iter().map(|residue| residue.into() as i64).collect()))
        } else {
            memory.require(bytes_of::<i128>(residues.len()), HOLDING)?;
            Ok(Sequence::Wide(residues.into_iter().map(|residue| residue.into().into()).collect()))
        }
    }

    /// Holds `values` in machine words if all of them fit.
    pub fn from_big(values: Vec<BigInt>, memory: &Memory) -> Result<Self> {
        if values.iter().any(|value| i64::try_from(value).is_err()) {
            return Ok(Sequence::Big(values));
        }
        memory.require(bytes_of::<i64>(values.len()), HOLDING)?;
        Ok(Sequence::Words(values.iter().filter_map(|value| i64::try_from(value).ok()).collect()))
    }

    /// The values in `0..modulus`, for a modulus of any size.
    pub fn into_big_residues(self, modulus: &BigInt, memory: &Memory) -> Result<Vec<BigUint>> {
        let (values, reducer) = (self.into_big(memory)?, int::Modulus::new(modulus)?);
        memory.require(bytes_of::<BigUint>(values.len()), HOLDING)?;
        let reduce = |value: BigInt| {
            if value.sign() != Sign::Minus && value < *modulus {
                return Ok(value.into_parts().1);
            }
            let residue = memory::big_integers(1, modulus.bits());
            memory.require(
                residue + memory::product(value.bits(), value.bits().min(modulus.bits())),
                "reducing the values",
            )?;
            Ok(reducer.reduce(&value)?.into_parts().1)
        };
        values.into_iter().map(reduce).collect()
    }

    pub fn from_big_residues(residues: Vec<BigUint>, memory: &Memory) -> Result<Self> {
        memory.require(bytes_of::<BigInt>(residues.len()), HOLDING)?;
        Ok(Sequence::Big(residues.into_iter().map(BigInt::from).collect()))
    }

    /// Brings each value into `0..modulus`, for a modulus of any size.
    pub fn reduce(&mut self, modulus: &BigInt, memory: &Memory) -> Result<()> {
        if let (Sequence::Wide(values), Ok(modulus)) = (&mut *self, i128::try_from(modulus)) {
            values.iter_mut().for_each(|value| *value = value.rem_euclid(modulus));
        } else {
            let residues = std::mem::replace(self, Sequence::new()).into_big_residues(modulus, memory)?;
            *self = Sequence::from_big_residues(residues, memory)?;
        }
        Ok(())
    }
}
