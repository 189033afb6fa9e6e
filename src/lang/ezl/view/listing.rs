//! The quadruples and the symbol table as text.

use crate::lang::ezl::check::code::{Code, LabelId, Pc, Quad};
use crate::lang::ezl::check::rules::rule_of;
use crate::lang::ezl::check::scopes::{Role, Variable};
use crate::lang::ezl::program::EzlProgram;
use crate::lang::ezl::syntax::literal;
use crate::machine::{Styled, Tone};

#[derive(Clone, Copy, Debug)]
pub enum Line {
    Label(usize),
    Quad(Pc),
}

/// The listing's lines. Labels are numbered in order, and one that nothing jumps to is left out.
pub struct Lines {
    pub all: Vec<Line>,
    /// Where the labels are, by number less one.
    labelled: Vec<Pc>,
}

impl Lines {
    pub fn new(code: &Code) -> Self {
        let mut labelled: Vec<_> =
            code.quads.iter().filter_map(|quad| Some(code.labels[quad.target()?].at)).collect();
        labelled.sort_unstable();
        labelled.dedup();
        let lines = (0..code.quads.len() as u32).map(Pc).flat_map(|pc| {
            let label = labelled.binary_search(&pc).ok().map(|index| Line::Label(index + 1));
            label.into_iter().chain((pc != code.halt).then_some(Line::Quad(pc)))
        });
        Self { all: lines.collect(), labelled }
    }

    pub fn index_of(&self, code: &Code, pc: Pc) -> usize {
        pc.index() + self.labelled.partition_point(|&at| at <= pc) - usize::from(pc > code.halt)
    }
}

impl EzlProgram {
    pub fn label_name(&self, label: LabelId) -> String {
        format!("L{}", self.lines.labelled.partition_point(|&at| at <= self.code.labels[label].at))
    }

    pub fn quad_text(&self, pc: Pc) -> Styled {
        let (quad, symbols) = (self.code.quads[pc.index()], &self.symbols);
        let mut text = Styled::new(Tone::Keyword, &self.rules[rule_of(quad, symbols).0].name);
        let (tone, operand) = match (quad, quad.read().or(quad.written()), quad.target()) {
            (_, Some(variable), _) => (Tone::Name, symbols.variables[variable].label()),
            (_, _, Some(label)) => (Tone::Location, self.label_name(label)),
            (Quad::Push(value), ..) => (Tone::Literal, value.to_string()),
            (Quad::Proc(it) | Quad::EndProc(it) | Quad::Call(it), ..) => {
                (Tone::Name, symbols.functions[it].name.clone())
            }
            (Quad::Builtin(format), ..) => {
                text.plain(' ').push(Tone::Name, symbols.formats[format].builtin.name());
                (Tone::Literal, format!("\"{}\"", literal::escaped(&symbols.formats[format].text)))
            }
            _ => return text,
        };
        text.plain(' ').push(tone, operand);
        text
    }

    pub fn line_text(&self, line: Line, indent: usize) -> Styled {
        let pc = match line {
            Line::Label(number) => return Styled::new(Tone::Location, format_args!("L{number}:")),
            Line::Quad(pc) => pc,
        };
        let is_inside = self.code.origins[pc.index()].function.is_some()
            && !matches!(self.code.quads[pc.index()], Quad::Proc(_) | Quad::EndProc(_));
        let mut text = Styled::new(Tone::Plain, " ".repeat(if is_inside { indent } else { 0 }));
        text.append(&self.quad_text(pc));
        text
    }

    pub fn quadruples(&self, indent: usize) -> Styled {
        let mut text = Styled::default();
        for (index, &line) in self.lines.all.iter().enumerate() {
            text.plain(if index > 0 { "\n" } else { "" }).append(&self.line_text(line, indent));
        }
        text
    }

    pub fn symbol_table(&self) -> Styled {
        let variable = |scope: &str, it: &Variable| {
            let kind = match it.role {
                Role::Parameter => "parameter",
                _ if it.is_constant => "constant",
                _ => "variable",
            };
            [it.label(), kind.to_owned(), it.value_type().to_string(), scope.to_owned()]
        };
        let mut rows = vec![["name", "kind", "type", "scope"].map(str::to_owned)];
        rows.extend(self.symbols.written(None).map(|it| variable("global", it)));
        for (id, function) in self.symbols.functions.iter() {
            let parameters: Vec<_> =
                self.symbols.parameters(id).map(|it| it.value_type().to_string()).collect();
            let signature = format!(
                "{}({})",
                function.result.map(|it| it.to_string()).unwrap_or_default(),
                parameters.join(", ")
            );
            rows.push([function.name.clone(), "function".to_owned(), signature, "global".to_owned()]);
            rows.extend(self.symbols.written(Some(id)).map(|it| variable(&function.name, it)));
        }
        let [a, b, c] = [0, 1, 2]
            .map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(40));
        let lines =
            rows.iter().map(|[name, kind, of, scope]| format!("{name:a$}  {kind:b$}  {of:c$}  {scope}"));
        Styled::new(Tone::Plain, lines.collect::<Vec<_>>().join("\n"))
    }
}
