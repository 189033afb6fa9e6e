//! What comes before the names in a declaration.

use super::{Meaning, Parser};
use crate::lang::common::Ident;
use crate::lang::ezl::syntax::lexer::Kind;
use crate::lang::ezl::syntax::scalar::Scalar;
use crate::lang::ezl::syntax::tree::{Base, Declaration, Derived, Enumerator, Specifiers, Storage, TagKind};
use crate::lang::ezl::syntax::unsupported::Feature;
use crate::source::wording::{did_you_mean, quoted};
use crate::source::{Diagnostic, Span};

impl Parser<'_> {
    pub(super) fn specifiers(&mut self) -> Specifiers {
        let start = self.cursor.span();
        let mut words = Vec::new();
        let mut base = None;
        let mut storage = None;
        let mut is_const = false;
        loop {
            let has_type = base.is_some() || !words.is_empty();
            match self.cursor.peek() {
                Kind::Const => is_const = self.cursor.eat(Kind::Const),
                Kind::Qualifier => _ = self.cursor.bump(),
                Kind::Typedef | Kind::Static | Kind::Extern | Kind::Auto => self.storage(&mut storage),
                Kind::Struct | Kind::Union | Kind::Enum if !has_type => {
                    base = Some(self.tagged());
                    if self.lacks_semicolon_after_braces() {
                        break;
                    }
                }
                Kind::Struct | Kind::Union | Kind::Enum => break,
                kind if kind.is_type_word() && base.is_none() => {
                    words.push(kind);
                    self.cursor.bump();
                }
                Kind::Name if !has_type && self.at_type_of(0) => {
                    self.cursor.bump();
                    base = Some(Base::TypeOf(self.bracketed(Kind::Close, "an operator or `)`")));
                }
                Kind::Name if !has_type && self.at_type(0) => base = Some(self.named_type()),
                _ if !has_type => base = Some(self.missing_type(start)),
                _ => break,
            }
        }
        let span = self.cursor.since(start);
        Specifiers { base: base.unwrap_or_else(|| self.number_type(&words, span)), storage, is_const, span }
    }

    fn storage(&mut self, storage: &mut Option<Storage>) {
        let written = match self.cursor.peek() {
            Kind::Typedef => Storage::Typedef,
            Kind::Static => Storage::Static,
            Kind::Extern => Storage::Extern,
            _ => Storage::Auto,
        };
        let span = self.cursor.bump();
        if storage.replace(written).is_some() {
            let message =
                "a declaration has only one of `static`, `extern`, `typedef`, `auto` and `register`";
            self.cursor.report(Diagnostic::error(span, message));
        }
    }

    fn number_type(&mut self, words: &[Kind], span: Span) -> Base {
        use Kind::{Char, Double, Float, Int, Long, Short, Signed, Unsigned, Void};
        let mut words = words.to_vec();
        words.sort_by_key(|&word| {
            [Signed, Unsigned, Short, Long].iter().position(|&it| it == word).unwrap_or(4)
        });
        match words[..] {
            [Void] => Base::Void,
            [Float] => Base::Number(Scalar::Float),
            [Double] => Base::Number(Scalar::Double),
            [Char] => Base::Number(Scalar::Char),
            [Signed, Char] => Base::Twin(Scalar::Char),
            [Unsigned, Char] => Base::Number(Scalar::UChar),
            [Long, Double] => {
                self.unsupported(Feature::LongDouble, span);
                Base::Broken
            }
            _ => {
                let size = words.strip_suffix(&[Int]).unwrap_or(&words);
                match size.strip_prefix(&[Signed]).filter(|it| !it.contains(&Unsigned)).unwrap_or(size) {
                    [] => Base::Number(Scalar::Int),
                    [Short] => Base::Number(Scalar::Short),
                    [Long] => Base::Number(Scalar::Long),
                    [Long, Long] => Base::Twin(Scalar::Long),
                    [Unsigned] => Base::Number(Scalar::UInt),
                    [Unsigned, Short] => Base::Number(Scalar::UShort),
                    [Unsigned, Long] => Base::Number(Scalar::ULong),
                    [Unsigned, Long, Long] => Base::Twin(Scalar::ULong),
                    _ => {
                        let message = format!("{} is not a type", quoted(self.cursor.written(span)));
                        self.cursor.report(Diagnostic::error(span, message));
                        Base::Broken
                    }
                }
            }
        }
    }

    fn named_type(&mut self) -> Base {
        let ident = self.take_ident();
        let is_declared = self.meanings.get(&ident.name).is_some_and(|it| !it.is_empty());
        if !is_declared && self.missing_types.contains(&ident.name) {
            Base::Broken
        } else {
            Base::Named(ident)
        }
    }

    /// Old C took a missing type for `int`.
    fn missing_type(&mut self, start: Span) -> Base {
        let is_name = self.cursor.at(Kind::Name);
        if is_name && matches!(self.cursor.nth(1), Kind::Name | Kind::Star) {
            let ident = self.take_ident();
            self.unknown_type(ident);
            return Base::Broken;
        }
        let error = self.cursor.expected("a type").hint("such as `int`, `double`, `char` or `void`");
        if !is_name || (self.cursor.span() == start && self.cursor.nth(1) != Kind::Open) {
            self.cursor.report(error);
            return Base::Broken;
        }
        if self.spelling(0) != "main" {
            let message = format!("{} has no type, so it is an `int`", quoted(self.spelling(0)));
            self.frown(Diagnostic::error(self.cursor.span(), message).hint("write its type before it"));
        }
        Base::Number(Scalar::Int)
    }

    fn unknown_type(&mut self, ident: Ident) {
        const WORDS: [&str; 12] = [
            "int", "float", "double", "char", "bool", "void", "long", "const", "struct", "typedef", "return",
            "else",
        ];
        self.missing_types.insert(ident.name);
        if !self.tree.doubtful.insert(ident.name) {
            return;
        }
        let word = &self.tree.names[ident.name];
        if let Some(feature) = Feature::of_name(word) {
            return self.unsupported(feature, ident.span);
        }
        let is_type = |name| self.meanings.get(name).and_then(|it| it.last()) == Some(&Meaning::Type);
        let declared = self.in_scope.iter().filter(|&it| is_type(it)).map(|&it| &self.tree.names[it]);
        let hint = match self.tags.get(&ident.name) {
            Some(keyword) => Some(format!("write `{keyword} {word}`, or give it this name with `typedef`")),
            None if word.eq_ignore_ascii_case("string") => {
                Some("a string is an array: `char name[40];`".to_owned())
            }
            None => did_you_mean(word, WORDS.into_iter().chain(declared)),
        };
        self.cursor.report(
            Diagnostic::error(ident.span, format!("{} is not a type", quoted(word))).maybe_hint(hint),
        );
    }

    fn tagged(&mut self) -> Base {
        let kind = match self.cursor.peek() {
            Kind::Struct => TagKind::Struct,
            Kind::Union => TagKind::Union,
            _ => TagKind::Enum,
        };
        self.cursor.bump();
        let packing = self.packing();
        let mut tag = None;
        if !self.cursor.at(Kind::OpenBrace) {
            let Some(ident) = self.expect_ident("a name or `{`") else { return Base::Broken };
            self.tags.insert(ident.name, kind.keyword());
            tag = Some(ident);
        }
        let has_members = self.cursor.at(Kind::OpenBrace);
        match kind {
            TagKind::Enum if has_members => Base::Enum { tag, members: Some(self.nested(Self::enumerators)) },
            TagKind::Enum => Base::Enum { tag, members: None },
            _ if has_members => {
                let members = Some(self.nested(Self::members));
                Base::Record { kind, tag, members, packing: packing.min(self.packing()) }
            }
            _ => Base::Record { kind, tag, members: None, packing },
        }
    }

    fn packing(&mut self) -> u64 {
        let mut most = u64::MAX;
        while self.cursor.at(Kind::Packing) {
            most = self.spelling(0).parse().map_or(most, |it: u64| it.min(most));
            self.cursor.bump();
        }
        most
    }

    /// Whether the `}` of a struct is followed by what can only begin the next declaration.
    pub(super) fn lacks_semicolon_after_braces(&self) -> bool {
        let at_named_type =
            self.cursor.at(Kind::Name) && matches!(self.cursor.nth(1), Kind::Name | Kind::Star);
        let at_next = self.cursor.peek().is_type_word()
            || at_named_type
            || (self.cursor.peek().starts_type() && self.cursor.starts_line());
        self.cursor.previous().kind == Kind::CloseBrace && at_next
    }

    fn members(&mut self) -> Vec<Declaration> {
        let opened = self.cursor.bump();
        let mut members = Vec::new();
        while !self.cursor.at(Kind::CloseBrace) && !self.cursor.at_end() {
            if self.cursor.eat(Kind::Semicolon) {
                continue;
            }
            let start = self.cursor.position();
            members.push(self.member());
            if self.cursor.position() == start {
                self.skip();
            }
        }
        self.cursor.close(Kind::CloseBrace, "`}`", opened);
        members
    }

    fn member(&mut self) -> Declaration {
        let specifiers = self.specifiers();
        let mut declarators = Vec::new();
        let mut has_more = !self.cursor.at(Kind::Semicolon);
        while has_more {
            let mut declarator = self.declarator(!self.cursor.at(Kind::Colon));
            if self.cursor.at(Kind::Colon) {
                let colon = self.cursor.bump();
                self.unsupported(Feature::BitFields, colon);
                self.conditional();
            } else if self.cursor.at(Kind::Assign) {
                let error = Diagnostic::error(self.cursor.bump(), "a field cannot have an initial value");
                self.cursor.report(error.hint("give the values where a variable is declared: `= {…}`"));
                self.initialiser();
            }
            if self.cursor.is_lost() {
                declarator.derived.push(Derived::Broken);
            }
            declarators.push(declarator);
            has_more = self.cursor.eat(Kind::Comma);
        }
        // gcc lets the last `;` be left out.
        if !self.cursor.at(Kind::CloseBrace) || self.cursor.is_lost() {
            self.end_statement();
        }
        Declaration { specifiers, declarators }
    }

    fn enumerators(&mut self) -> Vec<Enumerator> {
        let opened = self.cursor.bump();
        let mut members = Vec::new();
        while let Some(ident) = self.expect_ident("a name") {
            let value = if self.cursor.eat(Kind::Assign) { Some(self.conditional()) } else { None };
            self.declare(ident, Meaning::Value);
            members.push(Enumerator { ident, value });
            if !self.cursor.eat(Kind::Comma) || self.cursor.at(Kind::CloseBrace) {
                break;
            }
        }
        self.close_braces(opened);
        members
    }

    /// Takes the `}` of a list. After an error, it first skips what is left of the list.
    pub(super) fn close_braces(&mut self, opened: Span) {
        if self.cursor.close(Kind::CloseBrace, "`,` or `}`", opened) {
            return;
        }
        while !matches!(self.cursor.peek(), Kind::CloseBrace | Kind::Semicolon | Kind::EndOfFile) {
            if self.cursor.at(Kind::OpenBrace) { self.skip_braces() } else { self.skip() }
        }
        if self.cursor.at(Kind::Semicolon)
            && self.cursor.nth(1) == Kind::CloseBrace
            && self.unclosed_braces == 0
        {
            self.cursor.bump();
        }
        self.cursor.eat(Kind::CloseBrace);
    }
}
