//! The quadruples and the symbol table as text.

use crate::lang::ezl::check::EzlProgram;
use crate::lang::ezl::check::code::{Fill, LabelId, Pc, Quad, Source};
use crate::lang::ezl::check::scopes::{Role, Variable, VariableId};
use crate::lang::ezl::check::types::Form;
use crate::lang::ezl::syntax::literal;
use crate::machine::{Styled, Tone};

/// Labels are numbered in order, and one that nothing jumps to is left out.
#[derive(Clone, Copy, Debug)]
pub enum Line {
    Label(usize),
    Quad(Pc),
}

pub fn line_count(program: &EzlProgram) -> usize {
    program.code.quads.len() - 1 + program.labelled.len()
}

pub fn line_of(program: &EzlProgram, pc: Pc) -> usize {
    pc.index() + program.labelled.partition_point(|&at| at <= pc) - usize::from(pc > program.code.halt)
}

pub fn line_at(program: &EzlProgram, index: usize) -> Line {
    let halt = program.code.halt;
    let mut range = 0..program.code.quads.len() as u32;
    while !range.is_empty() {
        let middle = Pc(range.start.midpoint(range.end));
        let line = line_of(program, middle);
        if line < index || (middle == halt && line == index) {
            range.start = middle.0 + 1;
        } else {
            range.end = middle.0;
        }
    }
    let pc = Pc(range.start);
    if line_of(program, pc) == index {
        Line::Quad(pc)
    } else {
        Line::Label(program.labelled.partition_point(|&at| at <= pc))
    }
}

pub fn label_name(program: &EzlProgram, label: LabelId) -> String {
    format!("L{}", program.labelled.partition_point(|&at| at <= program.code.labels[label].at))
}

pub fn quad_text(program: &EzlProgram, pc: Pc) -> Styled {
    let EzlProgram { code, symbols, rules, .. } = program;
    let mut text = Styled::new(Tone::Keyword, &rules.all[rules.at(pc).0].name);
    let mut add = |tone, operand: &dyn std::fmt::Display| _ = text.plain(' ').push(tone, operand);
    let string = |bytes: &[u8]| format!("\"{}\"", literal::escaped(bytes));
    match code.quad(pc) {
        Quad::Push(value) => add(Tone::Literal, &value),
        Quad::Read(it) | Quad::Write(it) | Quad::WriteScanned(it, _) => {
            add(Tone::Name, &symbols.variables[it].label())
        }
        Quad::Jump(it) | Quad::JumpIfZero(_, it) | Quad::JumpIfNotZero(_, it) => {
            add(Tone::Location, &label_name(program, it))
        }
        Quad::Proc(it) | Quad::EndProc(it) | Quad::Call(it) => add(Tone::Name, &symbols.functions[it].name),
        Quad::CallPointer(_) => add(Tone::Operator, &'*'),
        Quad::Library(call) => {
            add(Tone::Name, &symbols.calls[call].name);
            if let Some(format) = &symbols.calls[call].format {
                add(Tone::Literal, &string(&format.text));
            }
        }
        Quad::Allocate { variable, fill, .. } => {
            add(Tone::Name, &symbols.variables[variable].label());
            if fill == Fill::Zeros {
                add(Tone::Literal, &"{0}");
            }
        }
        Quad::AddressOf { variable, offset: 0 } => add(Tone::Name, &symbols.variables[variable].label()),
        Quad::AddressOf { variable, offset } => {
            add(Tone::Name, &format_args!("{}+{offset}", symbols.variables[variable].label()))
        }
        Quad::Static(source) => match code.source(source) {
            Source::Text(it) => {
                add(Tone::Literal, &string(symbols.texts[it].bytes.strip_suffix(&[0]).unwrap_or_default()))
            }
            Source::Function(it) => add(Tone::Name, &symbols.functions[it].name),
            _ => {}
        },
        Quad::Index(stride) => add(Tone::Literal, &stride),
        Quad::Field { name, .. } => add(Tone::Name, &code.field_names[name as usize]),
        Quad::Copy(size) => add(Tone::Literal, &size),
        _ => {}
    }
    text
}

pub fn line_text(program: &EzlProgram, line: Line, indent: usize) -> Styled {
    let pc = match line {
        Line::Label(number) => return Styled::new(Tone::Location, format_args!("L{number}:")),
        Line::Quad(pc) => pc,
    };
    let is_inside = program.code.origin(pc).function.is_some()
        && !matches!(program.code.quad(pc), Quad::Proc(_) | Quad::EndProc(_));
    let mut text = Styled::new(Tone::Plain, " ".repeat(if is_inside { indent } else { 0 }));
    text.append(&quad_text(program, pc));
    text
}

pub fn quadruples(program: &EzlProgram, indent: usize) -> Styled {
    let mut text = Styled::default();
    for index in 0..line_count(program) {
        text.plain(if index > 0 { "\n" } else { "" }).append(&line_text(
            program,
            line_at(program, index),
            indent,
        ));
    }
    text
}

pub fn role_name(variable: &Variable) -> &'static str {
    match variable.role {
        Role::Parameter => "parameter",
        _ if variable.of.is_const => "constant",
        _ if variable.is_static && variable.owner.is_some() => "static",
        _ => "variable",
    }
}

pub fn symbol_table(program: &EzlProgram) -> Styled {
    const WIDEST_COLUMN: usize = 40;
    let symbols = &program.symbols;
    let variable = |scope: &str, id: VariableId| {
        let it = &symbols.variables[id];
        [it.label(), role_name(it).to_owned(), symbols.type_name(&it.of), scope.to_owned()]
    };
    let mut rows = vec![["name", "kind", "type", "scope"].map(str::to_owned)];
    rows.extend(symbols.written(None).map(|it| variable("global", it)));
    for (id, function) in symbols.functions.iter().filter(|(_, it)| it.is_defined && !it.is_hidden) {
        let signature = symbols.type_name(&Form::Function(function.signature.clone()).into());
        rows.push([function.name.clone(), "function".to_owned(), signature, "global".to_owned()]);
        rows.extend(symbols.written(Some(id)).map(|it| variable(&function.name, it)));
    }
    let [a, b, c] = [0, 1, 2].map(|column| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST_COLUMN)
    });
    let lines = rows.iter().map(|[name, kind, of, scope]| format!("{name:a$}  {kind:b$}  {of:c$}  {scope}"));
    Styled::new(Tone::Plain, lines.collect::<Vec<_>>().join("\n"))
}
