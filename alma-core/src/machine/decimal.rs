//! Outputs that are numbers: decimal integers of any size, and their bits.

use std::fmt::Write;

use crate::gf2::{BitVector, bits};
use crate::{Error, Result};

/// The most decimal digits that always fit in a machine word.
const DIGITS_PER_WORD: usize = 19;
/// The most characters of an output that a message quotes.
const QUOTED_CHARACTERS: usize = 60;

/// The `count` bits of a decimal integer, the least significant one first. Fails unless the text is
/// digits alone, and the number is below 2 to the power of `count`.
///
/// ```
/// use alma_core::machine::{bits_of_decimal, decimal_of_bits};
///
/// let six = bits_of_decimal("6", 4)?;
/// assert_eq!(six.to_string(), "0110");
/// assert_eq!(decimal_of_bits(&six), "6");
/// assert!(bits_of_decimal("16", 4).is_err());
/// # Ok::<(), alma_core::Error>(())
/// ```
pub fn bits_of_decimal(decimal: &str, count: usize) -> Result<BitVector> {
    let refusal = |fault: &str| {
        let mut quoted: String = decimal.chars().take(QUOTED_CHARACTERS).collect();
        if quoted.len() < decimal.len() {
            quoted.push_str("...");
        }
        Error::Invalid(format!(
            "the output `{}` is {fault}; with output_bits = {count}, an output is a decimal integer \
             from 0 to 2^{count} - 1",
            quoted.escape_debug()
        ))
    };
    if decimal.is_empty() || !decimal.bytes().all(|byte| byte.is_ascii_digit()) {
        let is_negative = decimal.parse::<i128>().is_ok_and(|number| number < 0);
        return Err(refusal(if is_negative { "negative" } else { "not a decimal integer" }));
    }
    let mut words = vec![0u64; bits::words_for(count)];
    for digit in decimal.bytes() {
        let mut carry = u128::from(digit - b'0');
        for word in &mut words {
            let sum = u128::from(*word) * 10 + carry;
            *word = sum as u64;
            carry = sum >> u64::BITS;
        }
        if carry != 0 {
            return Err(refusal("too large"));
        }
    }
    BitVector::from_words(words, count).ok_or_else(|| refusal("too large"))
}

/// The inverse of [`bits_of_decimal`], without leading zeros.
pub fn decimal_of_bits(number: &BitVector) -> String {
    let base = 10u128.pow(DIGITS_PER_WORD as u32);
    let mut quotient = number.words().to_vec();
    let mut groups_of_digits = Vec::new();
    while !bits::is_zero(&quotient) {
        let mut remainder = 0;
        for word in quotient.iter_mut().rev() {
            let dividend = remainder << u64::BITS | u128::from(*word);
            *word = (dividend / base) as u64;
            remainder = dividend % base;
        }
        groups_of_digits.push(remainder);
    }
    let mut decimal = groups_of_digits.pop().unwrap_or(0).to_string();
    for group in groups_of_digits.iter().rev() {
        let _ = write!(decimal, "{group:0DIGITS_PER_WORD$}");
    }
    decimal
}
