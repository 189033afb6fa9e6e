//! The parts of C that are left out. Each is named once in a file, however often it is used.

use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    BitFields,
    LongDouble,
    Variadics,
    Setjmp,
    Threads,
    Files,
    OwnHeader,
    WideText,
    Calendar,
    References,
    Streams,
    Attributes,
    Cs50,
}

impl Feature {
    /// The one that a name of the library's belongs to.
    pub fn of_name(name: &str) -> Option<Feature> {
        Some(match name {
            "va_list" | "va_start" | "va_arg" | "va_end" | "va_copy" | "vprintf" => Feature::Variadics,
            "setjmp" | "longjmp" | "jmp_buf" => Feature::Setjmp,
            "fopen" | "freopen" | "fopen_s" | "tmpfile" | "fread" | "fseek" | "ftell" | "rewind"
            | "remove" | "rename" | "SEEK_SET" | "SEEK_CUR" | "SEEK_END" => Feature::Files,
            "sqrtl" | "powl" | "fabsl" | "floorl" | "ceill" | "logl" | "LDBL_MIN" | "LDBL_MAX" => {
                Feature::LongDouble
            }
            "wprintf" | "wscanf" | "wcslen" => Feature::WideText,
            "localtime" | "gmtime" | "ctime" | "asctime" | "mktime" | "strftime" => Feature::Calendar,
            "get_int" | "get_long" | "get_float" | "get_double" | "get_char" | "get_string" => Feature::Cs50,
            "cout" | "cin" | "endl" | "std" => Feature::Streams,
            _ if ["pthread_", "PTHREAD_", "thrd_", "mtx_"].iter().any(|it| name.starts_with(it)) => {
                Feature::Threads
            }
            _ => return None,
        })
    }

    pub fn error(self, span: Span) -> Diagnostic {
        let (message, hint) = match self {
            Feature::BitFields => ("bit-fields are", "leave out the `:` and the width"),
            Feature::LongDouble => ("`long double` is", "use `double`"),
            Feature::Variadics => ("defining a function with `...` is", "pass an array and its length"),
            Feature::Setjmp => ("`setjmp` is", "return a value that says what went wrong"),
            Feature::Threads => ("threads are", "call the function directly"),
            Feature::Files => ("files other than the standard streams are", "use `stdin` and `stdout`"),
            Feature::OwnHeader => ("a header of your own is", "a program is one file: paste the header here"),
            Feature::WideText => ("wide characters are", "ordinary strings hold UTF-8"),
            Feature::Calendar => ("calendar dates are", "`time` is a constant here, so that replay is exact"),
            Feature::References => ("C++ references are", "pass a pointer"),
            Feature::Attributes => ("attributes that run code or align are", "leave the attribute out"),
            Feature::Cs50 => {
                ("the CS50 library is", "read with `scanf` or `fgets`; its `string` is `char *`")
            }
            Feature::Streams => ("C++ streams and namespaces are", "use `printf` and `scanf`"),
        };
        Diagnostic::error(span, format!("{message} not supported")).hint(hint)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Unsupported {
    named: Vec<Feature>,
}

impl Unsupported {
    /// The error, the first time.
    pub fn name(&mut self, feature: Feature, span: Span) -> Option<Diagnostic> {
        if self.named.contains(&feature) {
            return None;
        }
        self.named.push(feature);
        Some(feature.error(span))
    }
}
