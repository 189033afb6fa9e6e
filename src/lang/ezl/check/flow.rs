//! Finds the reads of a local that no assignment can have reached, by following the quadruples.

use std::collections::HashMap;
use std::ops::Range;

use super::code::{Code, Pc, Quad};
use super::scopes::Symbols;
use crate::source::Diagnostic;

/// Variables are followed this many at a time, as the bits of a word.
const BATCH: usize = u64::BITS as usize;

/// The first such read of each variable.
pub fn reads_of_nothing(code: &Code, symbols: &Symbols) -> Vec<Diagnostic> {
    let graph = Graph::new(code);
    let numbers: HashMap<_, _> =
        code.forgettable.iter().enumerate().map(|(number, slot)| (slot.variable, number)).collect();
    let mut batches = vec![Vec::new(); numbers.len().div_ceil(BATCH)];
    for (pc, quad) in (0..).map(Pc).zip(&code.quads) {
        if let Some(&number) = quad.read().or(quad.written()).and_then(|variable| numbers.get(&variable)) {
            batches[number / BATCH].push(Access {
                pc,
                bit: 1 << (number % BATCH),
                writes: quad.written().is_some(),
            });
        }
    }
    let reads = batches
        .iter()
        .enumerate()
        .flat_map(|(batch, accesses)| graph.unreached(code, symbols, batch * BATCH, accesses));
    let errors = reads.filter_map(|pc| {
        let variable = &symbols.variables[code.quads[pc.index()].read()?];
        let message =
            format!("`{}` is read here, but nothing can have been assigned to it yet", variable.name);
        let error = Diagnostic::error(code.origins[pc.index()].span, message)
            .related(variable.span, "it is declared here");
        Some(error.hint(format!("give it a value first: `{} {} = 0;`", variable.declared?, variable.name)))
    });
    errors.collect()
}

#[derive(Clone, Copy)]
struct Access {
    pc: Pc,
    bit: u64,
    writes: bool,
}

/// The code as blocks: runs of quadruples that are entered only at their start.
struct Graph {
    starts: Vec<Pc>,
    /// By block: where it can lead, and the variables that are forgotten on the way.
    edges: Vec<Vec<(usize, Range<usize>)>>,
}

impl Graph {
    fn new(code: &Code) -> Self {
        let falls_through =
            |quad: Quad| !matches!(quad, Quad::Jump(_) | Quad::Return | Quad::EndProc(_) | Quad::Halt);
        let ends = (0..)
            .map(Pc)
            .zip(&code.quads)
            .filter(|(_, quad)| !falls_through(**quad) || quad.target().is_some());
        let mut starts: Vec<_> =
            ends.map(|(pc, _)| pc.next()).chain(code.labels.values().map(|label| label.at)).collect();
        starts.push(Pc(0));
        starts.sort_unstable();
        starts.dedup();
        let mut graph = Self { starts, edges: Vec::new() };
        for (block, end) in graph.starts.iter().skip(1).enumerate() {
            let last = code.quads[end.index() - 1];
            let jump = last
                .target()
                .map(|label| (graph.block_of(code.labels[label].at), code.labels[label].forgets.clone()));
            graph
                .edges
                .push(jump.into_iter().chain(falls_through(last).then_some((block + 1, 0..0))).collect());
        }
        graph
    }

    fn block_of(&self, pc: Pc) -> usize {
        self.starts.partition_point(|&start| start <= pc) - 1
    }

    /// The bad reads among the accesses to the variables numbered from `first`.
    fn unreached(&self, code: &Code, symbols: &Symbols, first: usize, accesses: &[Access]) -> Vec<Pc> {
        let bits = |numbers: &Range<usize>| {
            let below = |number: usize| ((1u128 << number.saturating_sub(first).min(BATCH)) - 1) as u64;
            below(numbers.end) & !below(numbers.start)
        };
        // By block: what it writes, and once it is known to be reachable what may be assigned on entry.
        let (mut written, mut assigned) = (vec![0; self.starts.len()], vec![None; self.starts.len()]);
        let mut pending = std::collections::BTreeSet::new();
        for access in accesses {
            written[self.block_of(access.pc)] |= if access.writes { access.bit } else { 0 };
            let entry = code.origins[access.pc.index()]
                .function
                .map(|it| self.block_of(symbols.functions[it].code.start));
            entry.into_iter().for_each(|entry| _ = (pending.insert(entry), assigned[entry].get_or_insert(0)));
        }
        while let Some(block) = pending.pop_first() {
            let on_exit = assigned[block].unwrap_or(0) | written[block];
            for (next, forgotten) in &self.edges[block] {
                let merged = Some(assigned[*next].unwrap_or(0) | (on_exit & !bits(forgotten)));
                if std::mem::replace(&mut assigned[*next], merged) != merged {
                    pending.insert(*next);
                }
            }
        }
        let (mut reported, mut reads) = (0, Vec::new());
        for access in accesses {
            let Some(so_far) = &mut assigned[self.block_of(access.pc)] else { continue };
            if access.writes {
                *so_far |= access.bit;
            } else if (*so_far | reported) & access.bit == 0 {
                reported |= access.bit;
                reads.push(access.pc);
            }
        }
        reads
    }
}
