//! `math.h` and `ctype.h`.

use super::{Builtin, DOUBLE, INT, LONG, Routine};
use crate::lang::ezl::syntax::{Scalar, Value};

/// What depends only on its arguments, and cannot fail.
#[derive(Clone, Copy, Debug)]
pub enum Math {
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    MultiplyAdd,
    /// A test of a character, and what glibc gives where it holds.
    Class(fn(&u8) -> bool, i32),
    Case(fn(&u8) -> u8),
}

impl Math {
    #[inline]
    pub fn apply(self, argument: impl Fn(usize) -> Value, result: Scalar) -> u64 {
        let real = |index| argument(index).as_double();
        let number = |number| Value::double(number).convert(result).bits;
        let bits = argument(0).bits;
        let character = u8::try_from(bits).ok();
        match self {
            Math::Unary(function) => number(function(real(0))),
            Math::Binary(function) => number(function(real(0), real(1))),
            Math::MultiplyAdd => number(libm::fma(real(0), real(1), real(2))),
            Math::Class(holds, truth) => character.filter(holds).map_or(0, |_| truth as u64),
            Math::Case(change) => match bits as i64 {
                // glibc takes a negative `char` for the byte that it is.
                negative @ -128..-1 => u64::from(negative as u8),
                _ => character.map_or(bits, |byte| change(&byte).into()),
            },
        }
    }
}

pub fn is_space(byte: &u8) -> bool {
    byte.is_ascii_whitespace() || *byte == b'\x0b'
}

pub(super) fn characters(name: &str) -> Option<Builtin> {
    let routine = match name {
        "isblank" => Math::Class(|byte| b" \t".contains(byte), 1),
        "iscntrl" => Math::Class(u8::is_ascii_control, 2),
        "ispunct" => Math::Class(u8::is_ascii_punctuation, 4),
        "isalnum" => Math::Class(u8::is_ascii_alphanumeric, 8),
        "isupper" => Math::Class(u8::is_ascii_uppercase, 1 << 8),
        "islower" => Math::Class(u8::is_ascii_lowercase, 1 << 9),
        "isalpha" => Math::Class(u8::is_ascii_alphabetic, 1 << 10),
        "isdigit" => Math::Class(u8::is_ascii_digit, 1 << 11),
        "isxdigit" => Math::Class(u8::is_ascii_hexdigit, 1 << 12),
        "isspace" => Math::Class(is_space, 1 << 13),
        "isprint" => Math::Class(|byte| (b' '..=b'~').contains(byte), 1 << 14),
        "isgraph" => Math::Class(u8::is_ascii_graphic, 1 << 15),
        "isascii" => Math::Class(u8::is_ascii, 1),
        "toupper" => Math::Case(u8::to_ascii_uppercase),
        "toascii" => Math::Case(|byte| byte & 0x7f),
        "tolower" => Math::Case(u8::to_ascii_lowercase),
        _ => return None,
    };
    Some(Builtin { routine: Routine::Math(routine), result: INT, parameters: &[INT] })
}

/// `printf` shows the sign of a NaN, and libm's is glibc's.
fn signed(result: f64, from_libm: impl FnOnce() -> f64) -> f64 {
    if result.is_nan() { from_libm() } else { result }
}

/// From crates, so that a run is the same on every machine. Where glibc all but always rounds correctly,
/// so does pxfm: a last bit decides whether `log(243) / log(3)` is 5.
pub(super) fn math(name: &str) -> Option<Builtin> {
    let unary = |result, function| Builtin {
        routine: Routine::Math(Math::Unary(function)),
        result,
        parameters: &[DOUBLE],
    };
    let binary = |parameters, function| Builtin {
        routine: Routine::Math(Math::Binary(function)),
        result: DOUBLE,
        parameters,
    };
    Some(match name {
        "sqrt" => unary(DOUBLE, libm::sqrt),
        "cbrt" => unary(DOUBLE, libm::cbrt),
        "fabs" => unary(DOUBLE, libm::fabs),
        "floor" => unary(DOUBLE, libm::floor),
        "ceil" => unary(DOUBLE, libm::ceil),
        "round" => unary(DOUBLE, libm::round),
        "trunc" => unary(DOUBLE, libm::trunc),
        "rint" | "nearbyint" => unary(DOUBLE, libm::rint),
        "lround" | "llround" => unary(LONG, libm::round),
        "lrint" | "llrint" => unary(LONG, libm::rint),
        "exp" => unary(DOUBLE, |x| signed(pxfm::f_exp(x), || libm::exp(x))),
        "exp2" => unary(DOUBLE, |x| signed(pxfm::f_exp2(x), || libm::exp2(x))),
        "expm1" => unary(DOUBLE, libm::expm1),
        "log" => unary(DOUBLE, |x| signed(pxfm::f_log(x), || libm::log(x))),
        "logb" => unary(DOUBLE, |x| {
            if x.is_normal() || x.is_subnormal() { libm::ilogb(x).into() } else { libm::log2(x.abs()) }
        }),
        "log2" => unary(DOUBLE, |x| signed(pxfm::f_log2(x), || libm::log2(x))),
        "log10" => unary(DOUBLE, |x| if x < 0.0 { f64::NAN } else { pxfm::f_log10(x) }),
        "log1p" => unary(DOUBLE, libm::log1p),
        "sin" => unary(DOUBLE, |x| signed(pxfm::f_sin(x), || libm::sin(x))),
        "cos" => unary(DOUBLE, |x| signed(pxfm::f_cos(x), || libm::cos(x))),
        "tan" => unary(DOUBLE, |x| signed(pxfm::f_tan(x), || libm::tan(x))),
        "asin" => unary(DOUBLE, |x| if x.abs() > 1.0 { f64::NAN } else { libm::asin(x) }),
        "acos" => unary(DOUBLE, |x| if x.abs() > 1.0 { f64::NAN } else { libm::acos(x) }),
        "atan" => unary(DOUBLE, libm::atan),
        "sinh" => unary(DOUBLE, libm::sinh),
        "cosh" => unary(DOUBLE, libm::cosh),
        "tanh" => unary(DOUBLE, libm::tanh),
        "asinh" => unary(DOUBLE, libm::asinh),
        "acosh" => unary(DOUBLE, libm::acosh),
        "atanh" => unary(DOUBLE, libm::atanh),
        "erf" => unary(DOUBLE, libm::erf),
        "tgamma" => unary(DOUBLE, libm::tgamma),
        "lgamma" => unary(DOUBLE, libm::lgamma),
        "isnan" => unary(INT, |x| x.is_nan().into()),
        "isinf" => unary(INT, |x| if x.is_infinite() { x.signum() } else { 0.0 }),
        "isfinite" => unary(INT, |x| x.is_finite().into()),
        "signbit" => unary(INT, |x| x.is_sign_negative().into()),
        "pow" => binary(&[DOUBLE, DOUBLE], |x, y| signed(pxfm::f_pow(x, y), || libm::pow(x, y))),
        "fmod" => binary(&[DOUBLE, DOUBLE], libm::fmod),
        "remainder" => binary(&[DOUBLE, DOUBLE], libm::remainder),
        "atan2" => binary(&[DOUBLE, DOUBLE], libm::atan2),
        "hypot" => binary(&[DOUBLE, DOUBLE], libm::hypot),
        "fmin" => binary(&[DOUBLE, DOUBLE], libm::fmin),
        "fmax" => binary(&[DOUBLE, DOUBLE], libm::fmax),
        "fdim" => binary(&[DOUBLE, DOUBLE], libm::fdim),
        "copysign" => binary(&[DOUBLE, DOUBLE], libm::copysign),
        "nextafter" => binary(&[DOUBLE, DOUBLE], libm::nextafter),
        "fma" => {
            Builtin { routine: Routine::Math(Math::MultiplyAdd), result: DOUBLE, parameters: &[DOUBLE; 3] }
        }
        "ldexp" | "scalbn" => binary(&[DOUBLE, INT], |x, power| libm::ldexp(x, power as i32)),
        _ => return None,
    })
}
