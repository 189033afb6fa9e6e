//! The functions that are built in: their names and their types.

mod math;

use std::rc::Rc;

pub use self::math::{Math, is_space};
use self::math::{characters, math};
use super::address::Address;
use super::types::{Signature, Type};
use crate::lang::ezl::syntax::Scalar;

#[derive(Clone, Copy, Debug)]
pub enum Routine {
    Stdio(Stdio),
    Stdlib(Stdlib),
    Strings(Strings),
    Math(Math),
    /// It does nothing here, and gives 0. `check` says so, in these words.
    Harmless(Option<&'static str>),
    /// It is written in C, as one that calls the program back must be.
    Compiled,
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stdio {
    Printf, Fprintf, Sprintf, Snprintf, Scanf, Fscanf, Sscanf,
    Puts, Fputs, Putchar, Fputc, Getchar, Getch, Fgetc, Ungetc, Gets, Fgets, Feof, Perror, Fwrite, Write, Read, Fpurge,
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stdlib {
    Malloc, Calloc, Realloc, AlignedAlloc, Free, Exit, Abort, Assert, Abs,
    Atol, Atof, Strtol, Strtoul, Strtod, Rand, Srand, Time, Difftime,
}

#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Strings {
    Strlen, Strnlen, Strcpy, Strncpy, Strcat, Strncat, Strcmp, Strncmp, Strcasecmp, Strncasecmp,
    Strchr, Strrchr, Strstr, Strpbrk, Strspn, Strcspn, Strtok, Strdup, Strndup, Strupr, Strlwr, Strrev,
    Memcpy, Memset, Memcmp, Memchr, Frexp, Modf,
}

/// The type of a parameter or a result.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Void,
    Number(Scalar),
    Text,
    Any,
    /// `...`, after a format.
    More,
}

#[derive(Clone, Copy, Debug)]
pub struct Builtin {
    pub routine: Routine,
    result: Shape,
    parameters: &'static [Shape],
}

const INT: Shape = Shape::Number(Scalar::Int);
const UINT: Shape = Shape::Number(Scalar::UInt);
const LONG: Shape = Shape::Number(Scalar::Long);
const SIZE: Shape = Shape::Number(Scalar::ULong);
const BOOL: Shape = Shape::Number(Scalar::Bool);
const FLOAT: Shape = Shape::Number(Scalar::Float);
const DOUBLE: Shape = Shape::Number(Scalar::Double);

impl Builtin {
    pub fn named(name: &str) -> Option<Builtin> {
        let name = name.strip_prefix("__builtin_").unwrap_or(name);
        let tables = [stdio, stdlib, strings, characters, math, harmless];
        tables.iter().find_map(|table| table(name)).or_else(|| math(name.strip_suffix('f')?)?.on_floats())
    }

    /// `sqrtf` from `sqrt`.
    fn on_floats(self) -> Option<Builtin> {
        let parameters: &[Shape] = match self.parameters {
            [DOUBLE] => &[FLOAT],
            [DOUBLE, DOUBLE] => &[FLOAT, FLOAT],
            _ => return None,
        };
        Some(Builtin { result: if self.result == DOUBLE { FLOAT } else { self.result }, parameters, ..self })
    }

    pub fn signature(self) -> Rc<Signature> {
        let type_of = |shape: &Shape| match *shape {
            Shape::Void | Shape::More => Type::void(),
            Shape::Number(scalar) => scalar.into(),
            Shape::Text => Type::from(Scalar::Char).pointer(),
            Shape::Any => Type::void().pointer(),
        };
        let parameters = self.parameters.iter().filter(|&&it| it != Shape::More).map(type_of).collect();
        let is_variadic = self.format_position().is_some();
        Rc::new(Signature { result: type_of(&self.result), parameters, is_variadic, is_unspecified: false })
    }

    /// Which argument is the format, if it takes one.
    pub fn format_position(self) -> Option<usize> {
        self.parameters.iter().position(|&it| it == Shape::More)?.checked_sub(1)
    }

    pub fn is_scan(self) -> bool {
        matches!(self.routine, Routine::Stdio(Stdio::Scanf | Stdio::Fscanf | Stdio::Sscanf))
    }

    pub fn makes_blocks(self) -> bool {
        use Stdlib::{AlignedAlloc, Calloc, Malloc, Realloc};
        matches!(
            self.routine,
            Routine::Stdlib(Malloc | Calloc | Realloc | AlignedAlloc)
                | Routine::Strings(Strings::Strdup | Strings::Strndup)
        )
    }
}

#[rustfmt::skip]
fn stdio(name: &str) -> Option<Builtin> {
    use Shape::{Any, More, Text, Void};
    use Stdio::*;
    let (routine, result, parameters): (_, _, &[_]) = match name {
        "printf" | "printf_s" => (Printf, INT, &[Text, More]),
        "fprintf" => (Fprintf, INT, &[Any, Text, More]),
        "sprintf" => (Sprintf, INT, &[Text, Text, More]),
        "snprintf" => (Snprintf, INT, &[Text, SIZE, Text, More]),
        "scanf" | "scanf_s" => (Scanf, INT, &[Text, More]),
        "fscanf" => (Fscanf, INT, &[Any, Text, More]),
        "sscanf" => (Sscanf, INT, &[Text, Text, More]),
        "puts" => (Puts, INT, &[Text]),
        "fputs" => (Fputs, INT, &[Text, Any]),
        "putchar" | "putch" | "putchar_unlocked" => (Putchar, INT, &[INT]),
        "fputc" | "putc" => (Fputc, INT, &[INT, Any]),
        "getchar" | "getchar_unlocked" => (Getchar, INT, &[]),
        "getch" | "getche" | "_getch" | "_getche" => (Getch, INT, &[]),
        "fgetc" | "getc" => (Fgetc, INT, &[Any]),
        "ungetc" => (Ungetc, INT, &[INT, Any]),
        "gets" => (Gets, Text, &[Text]),
        "fgets" => (Fgets, Text, &[Text, INT, Any]),
        "fwrite" => (Fwrite, SIZE, &[Any, SIZE, SIZE, Any]),
        "write" => (Write, LONG, &[INT, Any, SIZE]),
        "read" => (Read, LONG, &[INT, Any, SIZE]),
        "__fpurge" | "fpurge" => (Fpurge, Void, &[Any]),
        "setbuf" => (Fpurge, Void, &[Any, Any]),
        "feof" => (Feof, INT, &[Any]),
        "perror" => (Perror, Void, &[Text]),
        _ => return None,
    };
    Some(Builtin { routine: Routine::Stdio(routine), result, parameters })
}

#[rustfmt::skip]
fn stdlib(name: &str) -> Option<Builtin> {
    use Shape::{Any, Text, Void};
    use Stdlib::*;
    let compiled = |result, parameters| Some(Builtin { routine: Routine::Compiled, result, parameters });
    let (routine, result, parameters): (_, _, &[_]) = match name {
        "malloc" => (Malloc, Any, &[SIZE]),
        "calloc" => (Calloc, Any, &[SIZE, SIZE]),
        "realloc" => (Realloc, Any, &[Any, SIZE]),
        "aligned_alloc" => (AlignedAlloc, Any, &[SIZE, SIZE]),
        "free" => (Free, Void, &[Any]),
        "exit" | "_Exit" => (Exit, Void, &[INT]),
        "abort" => (Abort, Void, &[]),
        "assert" => (Assert, Void, &[BOOL]),
        "abs" => (Abs, INT, &[INT]),
        "labs" | "llabs" => (Abs, LONG, &[LONG]),
        "atoi" => (Atol, INT, &[Text]),
        "atol" | "atoll" => (Atol, LONG, &[Text]),
        "atof" => (Atof, DOUBLE, &[Text]),
        "strtol" | "strtoll" => (Strtol, LONG, &[Text, Any, INT]),
        "strtoul" | "strtoull" => (Strtoul, SIZE, &[Text, Any, INT]),
        "strtod" => (Strtod, DOUBLE, &[Text, Any]),
        "strtof" => (Strtod, FLOAT, &[Text, Any]),
        "rand" | "random" => (Rand, INT, &[]),
        "srand" | "srandom" => (Srand, Void, &[UINT]),
        "time" => (Time, LONG, &[Any]),
        "difftime" => (Difftime, DOUBLE, &[LONG, LONG]),
        "qsort" => return compiled(Void, &[Any, SIZE, SIZE, Any]),
        "bsearch" => return compiled(Any, &[Any, Any, SIZE, SIZE, Any]),
        "getline" => return compiled(LONG, &[Any, Any, Any]),
        "strtok_r" => return compiled(Text, &[Text, Text, Any]),
        _ => return None,
    };
    Some(Builtin { routine: Routine::Stdlib(routine), result, parameters })
}

#[rustfmt::skip]
fn strings(name: &str) -> Option<Builtin> {
    use Shape::{Any, Text};
    use Strings::*;
    let (routine, result, parameters): (_, _, &[_]) = match name {
        "strlen" => (Strlen, SIZE, &[Text]),
        "strnlen" => (Strnlen, SIZE, &[Text, SIZE]),
        "strcpy" => (Strcpy, Text, &[Text, Text]),
        "strncpy" => (Strncpy, Text, &[Text, Text, SIZE]),
        "strcat" => (Strcat, Text, &[Text, Text]),
        "strncat" => (Strncat, Text, &[Text, Text, SIZE]),
        "strcmp" | "strcoll" => (Strcmp, INT, &[Text, Text]),
        "strncmp" => (Strncmp, INT, &[Text, Text, SIZE]),
        "strcasecmp" | "stricmp" | "strcmpi" | "_stricmp" => (Strcasecmp, INT, &[Text, Text]),
        "strncasecmp" | "strnicmp" => (Strncasecmp, INT, &[Text, Text, SIZE]),
        "strchr" => (Strchr, Text, &[Text, INT]),
        "strrchr" => (Strrchr, Text, &[Text, INT]),
        "strstr" => (Strstr, Text, &[Text, Text]),
        "strpbrk" => (Strpbrk, Text, &[Text, Text]),
        "strspn" => (Strspn, SIZE, &[Text, Text]),
        "strcspn" => (Strcspn, SIZE, &[Text, Text]),
        "strtok" => (Strtok, Text, &[Text, Text]),
        "strdup" => (Strdup, Text, &[Text]),
        "strndup" => (Strndup, Text, &[Text, SIZE]),
        "strupr" => (Strupr, Text, &[Text]),
        "strlwr" => (Strlwr, Text, &[Text]),
        "strrev" => (Strrev, Text, &[Text]),
        "memcpy" | "memmove" => (Memcpy, Any, &[Any, Any, SIZE]),
        "memset" => (Memset, Any, &[Any, INT, SIZE]),
        "memcmp" => (Memcmp, INT, &[Any, Any, SIZE]),
        "memchr" => (Memchr, Any, &[Any, INT, SIZE]),
        "frexp" => (Frexp, DOUBLE, &[DOUBLE, Any]),
        "modf" => (Modf, DOUBLE, &[DOUBLE, Any]),
        _ => return None,
    };
    Some(Builtin { routine: Routine::Strings(routine), result, parameters })
}

#[rustfmt::skip]
fn harmless(name: &str) -> Option<Builtin> {
    use Shape::{Any, Text, Void};
    const AT_ONCE: Option<&str> = Some("returns at once");
    const NO_SCREEN: Option<&str> = Some("does nothing: the output is one stream of text");
    let (remark, result, parameters): (_, _, &[_]) = match name {
        "system" => (Some("runs no command, and gives 0"), INT, &[Text]),
        "setlocale" => (Some("changes nothing: text is UTF-8, and the decimal sign is a point"), Text, &[INT, Text]),
        "SetConsoleOutputCP" | "SetConsoleCP" => (Some("changes nothing: text is UTF-8"), INT, &[UINT]),
        "sleep" | "usleep" | "Sleep" | "delay" => (AT_ONCE, INT, &[UINT]),
        "clrscr" => (NO_SCREEN, Void, &[]),
        "gotoxy" => (NO_SCREEN, Void, &[INT, INT]),
        "textcolor" => (NO_SCREEN, Void, &[INT]),
        "clock" => (Some("is always 0, so that replay is exact"), LONG, &[]),
        "fflush" | "fclose" | "ferror" => (None, INT, &[Any]),
        "setvbuf" => (None, INT, &[Any, Any, INT, SIZE]),
        _ => return None,
    };
    Some(Builtin { routine: Routine::Harmless(remark), result, parameters })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stream {
    In = 1,
    Out,
    Error,
}

impl Stream {
    /// The slots of their objects are their numbers.
    pub const ALL: [Stream; 3] = [Stream::In, Stream::Out, Stream::Error];

    /// By its file descriptor.
    pub fn described_by(number: u64) -> Option<Stream> {
        Self::ALL.get(usize::try_from(number).ok()?).copied()
    }

    pub fn name(self) -> &'static str {
        ["stdin", "stdout", "stderr"][self as usize - 1]
    }

    pub fn address(self) -> Address {
        Address::new(self as u32, 0)
    }
}
