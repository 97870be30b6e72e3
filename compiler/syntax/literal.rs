//! The text of numbers and of escape sequences, turned into their values.

use super::ast::Constant;
use nom::branch::alt;
use nom::bytes::complete::{tag_no_case, take_while, take_while_m_n};
use nom::character::complete::{char, one_of, satisfy};
use nom::combinator::{map_opt, opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};

type Scanned<'a, T> = IResult<&'a [u8], T, ()>;

fn digits<'a>(radix: u32) -> impl Parser<&'a [u8], Output = &'a [u8], Error = ()> {
    recognize((satisfy(move |c| c.is_digit(radix)), more_digits(radix)))
}

fn more_digits<'a>(radix: u32) -> impl Parser<&'a [u8], Output = &'a [u8], Error = ()> {
    take_while(move |byte| byte == b'_' || char::from(byte).is_digit(radix))
}

fn digit_values(text: &[u8], radix: u32) -> impl Iterator<Item = u32> {
    text.iter().filter_map(move |&byte| char::from(byte).to_digit(radix))
}

/// A number, or why its text is not one. `text` starts with a digit.
pub fn number(text: &[u8]) -> Scanned<'_, Result<Constant, String>> {
    let prefixed = |prefix: &'static str, radix| preceded(tag_no_case(prefix), digits(radix)).map(move |d| (radix, d));
    let (rest, (radix, whole)) =
        alt((prefixed("0x", 16), prefixed("0o", 8), prefixed("0b", 2), digits(10).map(|d| (10, d)))).parse(text)?;
    let marker = if radix == 16 { "pP" } else { "eE" };
    let exponent = preceded(one_of(marker), (opt(one_of("+-")), digits(10)));
    let (rest, (fraction, exponent)) = match radix {
        10 | 16 => (opt(preceded(char('.'), more_digits(radix))), opt(exponent)).parse(rest)?,
        _ => (rest, (None, None)),
    };
    let spelled = String::from_utf8_lossy(&text[..text.len() - rest.len()]);
    let (rest, suffix) = take_while(|byte: u8| byte.is_ascii_alphanumeric() || b"_'".contains(&byte))(rest)?;
    let invalid = || format!("`{spelled}{}` is not a valid number", String::from_utf8_lossy(suffix));
    let value = match (fraction.is_some() || exponent.is_some(), suffix) {
        (false, b"") => integer(whole, radix, 63, "int").map(|n| Constant::Int(n << 1 >> 1)),
        (false, b"l") => integer(whole, radix, 32, "int32").map(|n| Constant::Int32(n as i32)),
        (false, b"L") => integer(whole, radix, 64, "int64").map(Constant::Int64),
        (false, b"n") => integer(whole, radix, 64, "nativeint").map(Constant::Nativeint),
        (true, b"") if radix == 10 => spelled.replace('_', "").parse().map(Constant::Float).map_err(|_| invalid()),
        (true, b"") => {
            let power = exponent.map_or(0, |(sign, text)| {
                let size = digit_values(text, 10).fold(0, |n, digit| (n * 10 + i64::from(digit)).min(1 << 40));
                if sign == Some('-') { -size } else { size }
            });
            Ok(Constant::Float(hexadecimal_float(whole, fraction.unwrap_or_default(), power)))
        }
        _ => Err(invalid()),
    };
    Ok((rest, value))
}

/// As in OCaml, a decimal literal may be one past the greatest value, and the others may use the sign bit.
fn integer(text: &[u8], radix: u32, bits: u32, type_name: &str) -> Result<i64, String> {
    let limit = if radix == 10 { 1u128 << (bits - 1) } else { (1u128 << bits) - 1 };
    digit_values(text, radix)
        .try_fold(0u128, |n, digit| Some(n * u128::from(radix) + u128::from(digit)).filter(|&n| n <= limit))
        .map(|n| n as i64)
        .ok_or_else(|| format!("this number is too large for type `{type_name}`"))
}

/// Rounds once, to nearest even, also where the result is subnormal.
fn hexadecimal_float(whole: &[u8], fraction: &[u8], power: i64) -> f64 {
    let mut exponent = power - 4 * digit_values(fraction, 16).count() as i64;
    let mut mantissa = 0u128;
    for digit in digit_values(whole, 16).chain(digit_values(fraction, 16)) {
        if mantissa >> 100 == 0 {
            mantissa = mantissa << 4 | u128::from(digit);
        } else {
            mantissa |= u128::from(digit != 0);
            exponent += 4;
        }
    }
    let width = i64::from(128 - mantissa.leading_zeros());
    let unit = (exponent + width - 53).max(-1074);
    let dropped = unit - exponent;
    if mantissa == 0 || dropped > width {
        return 0.0;
    }
    if unit > 971 {
        return f64::INFINITY;
    }
    let rounded = if dropped <= 0 {
        mantissa << -dropped
    } else {
        (mantissa + (1 << (dropped - 1)) - 1 + (mantissa >> dropped & 1)) >> dropped
    };
    f64::from_bits((((unit + 1074) as u64) << 52) + rounded as u64)
}

fn fixed_digits<'a>(count: usize, radix: u32) -> impl Parser<&'a [u8], Output = u32, Error = ()> {
    take_while_m_n(count, count, move |byte| char::from(byte).is_digit(radix))
        .map(move |text| digit_values(text, radix).fold(0, |n, digit| n * radix + digit))
}

/// The code that the text after a backslash stands for. It may exceed 255.
pub fn escape(text: &[u8]) -> Scanned<'_, u32> {
    let named = one_of("\\\"'ntbr ").map(|letter| match letter {
        'n' => 10,
        't' => 9,
        'b' => 8,
        'r' => 13,
        itself => u32::from(itself),
    });
    alt((named, fixed_digits(3, 10), preceded(char('o'), fixed_digits(3, 8)), preceded(char('x'), fixed_digits(2, 16))))
        .parse(text)
}

/// `u{1F600}`, after a backslash.
pub fn unicode_escape(text: &[u8]) -> Scanned<'_, char> {
    let code = take_while_m_n(1, 6, |byte: u8| byte.is_ascii_hexdigit());
    map_opt((char('u'), char('{'), code, char('}')), |(_, _, code, _)| {
        char::from_u32(digit_values(code, 16).fold(0, |n, digit| n * 16 + digit))
    })
    .parse(text)
}
