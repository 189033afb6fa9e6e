//! The constants and types of the standard headers. Each is what its name means where the program
//! does not declare it, so none takes a name away.

use super::scalar::{Scalar, Value};

/// What `scanf` and `getchar` return at the end of the input.
pub const EOF: i32 = -1;

const STANDARD: &str = "assert conio ctype errno float inttypes iso646 limits locale malloc math memory \
    stdarg stdbool stddef stdint stdio stdio_ext stdlib string strings time unistd windows";

/// Beginners write `"stdio.h"` too.
pub fn is_standard(header: &str) -> bool {
    let header = header.to_lowercase();
    header.strip_suffix(".h").is_some_and(|name| STANDARD.split(' ').any(|it| it == name))
}

pub fn constant(name: &str) -> Option<Value> {
    use std::f64::consts;
    Some(match name {
        "true" => Value::bool(true),
        "false" => Value::bool(false),
        "NULL" => Value::NULL,
        "EOF" => Value::int(EOF),
        "EXIT_SUCCESS" | "STDIN_FILENO" | "LC_CTYPE" | "_IOFBF" => Value::int(0),
        "EXIT_FAILURE" | "STDOUT_FILENO" | "LC_NUMERIC" | "_IOLBF" => Value::int(1),
        "STDERR_FILENO" | "LC_TIME" | "_IONBF" => Value::int(2),
        "LC_COLLATE" => Value::int(3),
        "LC_MONETARY" => Value::int(4),
        "LC_ALL" => Value::int(6),
        "CP_UTF8" => Value::int(65001),
        "BUFSIZ" => Value::int(8192),
        "CLOCKS_PER_SEC" => Value::long(1_000_000),
        "CHAR_BIT" => Value::int(8),
        "CHAR_MIN" | "SCHAR_MIN" | "INT8_MIN" => Value::int(i8::MIN.into()),
        "CHAR_MAX" | "SCHAR_MAX" | "INT8_MAX" => Value::int(i8::MAX.into()),
        "UCHAR_MAX" | "UINT8_MAX" => Value::int(u8::MAX.into()),
        "SHRT_MIN" | "INT16_MIN" => Value::int(i16::MIN.into()),
        "SHRT_MAX" | "INT16_MAX" => Value::int(i16::MAX.into()),
        "USHRT_MAX" | "UINT16_MAX" => Value::int(u16::MAX.into()),
        "INT_MIN" | "INT32_MIN" => Value::int(i32::MIN),
        "INT_MAX" | "INT32_MAX" | "RAND_MAX" | "__INT_MAX__" => Value::int(i32::MAX),
        "UINT_MAX" | "UINT32_MAX" => Value::new(Scalar::UInt, u64::MAX),
        "LONG_MIN" | "LLONG_MIN" | "INT64_MIN" | "INTMAX_MIN" | "PTRDIFF_MIN" => Value::long(i64::MIN),
        "LONG_MAX" | "LLONG_MAX" | "INT64_MAX" | "INTMAX_MAX" | "PTRDIFF_MAX" => Value::long(i64::MAX),
        "ULONG_MAX" | "ULLONG_MAX" | "UINT64_MAX" | "UINTMAX_MAX" | "SIZE_MAX" => Value::size(u64::MAX),
        "FLT_MIN" => Value::float(f32::MIN_POSITIVE),
        "FLT_MAX" => Value::float(f32::MAX),
        "FLT_EPSILON" => Value::float(f32::EPSILON),
        "FLT_RADIX" => Value::int(2),
        "FLT_DIG" => Value::int(6),
        "FLT_MANT_DIG" => Value::int(24),
        "FLT_MIN_EXP" => Value::int(f32::MIN_EXP),
        "FLT_MAX_EXP" => Value::int(f32::MAX_EXP),
        "FLT_MIN_10_EXP" => Value::int(f32::MIN_10_EXP),
        "FLT_MAX_10_EXP" => Value::int(f32::MAX_10_EXP),
        "DBL_MIN" => Value::double(f64::MIN_POSITIVE),
        "DBL_MAX" => Value::double(f64::MAX),
        "DBL_EPSILON" => Value::double(f64::EPSILON),
        "DBL_DIG" => Value::int(15),
        "DBL_MANT_DIG" => Value::int(53),
        "DBL_MIN_EXP" => Value::int(f64::MIN_EXP),
        "DBL_MAX_EXP" => Value::int(f64::MAX_EXP),
        "DBL_MIN_10_EXP" => Value::int(f64::MIN_10_EXP),
        "DBL_MAX_10_EXP" => Value::int(f64::MAX_10_EXP),
        "INFINITY" => Value::float(f32::INFINITY),
        "NAN" => Value::float(f32::NAN),
        "HUGE_VAL" => Value::double(f64::INFINITY),
        "M_PI" => Value::double(consts::PI),
        "M_PI_2" => Value::double(consts::FRAC_PI_2),
        "M_PI_4" => Value::double(consts::FRAC_PI_4),
        "M_1_PI" => Value::double(consts::FRAC_1_PI),
        "M_2_PI" => Value::double(consts::FRAC_2_PI),
        "M_E" => Value::double(consts::E),
        "M_LN2" => Value::double(consts::LN_2),
        "M_LN10" => Value::double(consts::LN_10),
        "M_LOG2E" => Value::double(consts::LOG2_E),
        "M_LOG10E" => Value::double(consts::LOG10_E),
        "M_SQRT2" => Value::double(consts::SQRT_2),
        "M_SQRT1_2" => Value::double(consts::FRAC_1_SQRT_2),
        _ => return None,
    })
}

/// `FILE` is a `char` that only the library looks at.
pub fn type_named(name: &str) -> Option<Scalar> {
    Some(match name {
        "bool" | "_Bool" => Scalar::Bool,
        "int8_t" | "int_least8_t" | "int_fast8_t" | "FILE" => Scalar::Char,
        "uint8_t" | "uint_least8_t" | "uint_fast8_t" => Scalar::UChar,
        "int16_t" | "int_least16_t" => Scalar::Short,
        "uint16_t" | "uint_least16_t" | "ushort" => Scalar::UShort,
        "int32_t" | "int_least32_t" | "wchar_t" => Scalar::Int,
        "uint32_t" | "uint_least32_t" | "uint" => Scalar::UInt,
        "int64_t" | "intptr_t" | "intmax_t" | "ptrdiff_t" | "ssize_t" | "time_t" | "clock_t" => Scalar::Long,
        "uint64_t" | "uintptr_t" | "uintmax_t" | "size_t" | "ulong" => Scalar::ULong,
        "int_least64_t" | "int_fast16_t" | "int_fast32_t" | "int_fast64_t" => Scalar::Long,
        "uint_least64_t" | "uint_fast16_t" | "uint_fast32_t" | "uint_fast64_t" => Scalar::ULong,
        "float_t" => Scalar::Float,
        "double_t" => Scalar::Double,
        _ => return None,
    })
}
