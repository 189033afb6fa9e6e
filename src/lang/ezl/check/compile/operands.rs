//! Finds the types on the operand stack at each quadruple, so that a run need not keep them.

use std::collections::HashMap;

use crate::lang::ezl::check::code::{Code, Operand, OperandId, Quad, Scanned};
use crate::lang::ezl::check::scopes::Symbols;
use crate::lang::ezl::syntax::Scalar;

pub fn infer(code: &mut Code, symbols: &Symbols) {
    let mut at_labels = HashMap::new();
    let mut top = None;
    for pc in code.pcs() {
        let quad = code.quad(pc);
        top = at_labels.remove(&pc).unwrap_or(top);
        if let Quad::Proc(function) = quad {
            for of in
                code.convention(code.procedures[function].convention).parameters.clone().into_iter().rev()
            {
                top = push(code, top, of, None);
            }
        }
        code.origins[pc.index()].top = top;
        for _ in 0..code.popped(quad, symbols) {
            top = top.and_then(|it| code.operands[it].below);
        }
        if let Some(of) = pushed(code, quad, symbols) {
            top = push(code, top, of, None);
        }
        if let Quad::Library(call) = quad {
            let scanned = &symbols.calls[call].scanned;
            for (count_depth, (position, &of)) in (1..).zip(scanned.iter().enumerate().rev()) {
                top = push(code, top, of, Some(Scanned { position: position as u32, count_depth }));
            }
        }
        if let Some(label) = quad.target() {
            at_labels.insert(code.labels[label].at, top);
        }
        if !quad.falls_through() {
            top = None;
        }
    }
}

fn push(
    code: &mut Code,
    below: Option<OperandId>,
    of: Scalar,
    scanned: Option<Scanned>,
) -> Option<OperandId> {
    let height = 1 + below.map_or(0, |it| code.operands[it].height);
    Some(code.operands.alloc(Operand { of, scanned, below, height }))
}

fn pushed(code: &Code, quad: Quad, symbols: &Symbols) -> Option<Scalar> {
    match quad {
        Quad::Push(value) => Some(value.of),
        Quad::Read(variable) => Some(symbols.variables[variable].scalar()),
        Quad::Binary(operator, of) => Some(operator.result_type(of)),
        Quad::Unary(_, of) | Quad::Convert(_, of) | Quad::Load(of) => Some(of),
        Quad::Call(function) => symbols.functions[function].signature.result.held_as(),
        Quad::CallPointer(convention) => code.convention(convention).result,
        Quad::Library(call) => symbols.calls[call].result,
        Quad::AddressOf { .. } | Quad::Static(_) | Quad::Index(_) | Quad::Field { .. } => {
            Some(Scalar::Pointer)
        }
        _ => None,
    }
}

impl Code {
    /// How many operands a quadruple takes from its own call, a callee's arguments included.
    pub fn popped(&self, quad: Quad, symbols: &Symbols) -> usize {
        match quad {
            Quad::Binary(..) | Quad::Index(_) | Quad::Store(_) | Quad::Copy(_) => 2,
            Quad::Write(_)
            | Quad::WriteScanned(..)
            | Quad::Discard(_)
            | Quad::Unary(..)
            | Quad::Convert(..) => 1,
            Quad::JumpIfZero(..) | Quad::JumpIfNotZero(..) | Quad::Field { .. } | Quad::Load(_) => 1,
            Quad::Allocate { size, .. } => size.is_none().into(),
            Quad::Call(function) => symbols.functions[function].parameters.len(),
            Quad::CallPointer(convention) => 1 + self.convention(convention).parameters.len(),
            Quad::Library(call) => symbols.calls[call].arguments.len(),
            _ => 0,
        }
    }
}
