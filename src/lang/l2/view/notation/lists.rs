//! A chain of `::`, of which the end that is a value, or was written so, goes in brackets.

use super::{Node, Setting, Writer};
use crate::lang::l2::syntax::{Expr, ListStyle, Precedence};
use crate::lang::l2::view::layout::Gap;
use crate::lang::l2::view::terms::Shape;
use crate::machine::Tone;

struct Link {
    node: Node,
    head: Node,
    style: ListStyle,
}

enum Ending {
    Nil(Node),
    /// There is no room for the rest.
    Cut,
    Other(Node),
}

impl Writer<'_> {
    pub(super) fn list(&mut self, first: Node, least: Precedence, detail: usize) {
        let (links, ending) = self.links(first, detail);
        let goes_in_brackets = |link: &&Link| {
            link.style == ListStyle::Brackets || self.style.is_normal || self.terms.is_value(link.head.term)
        };
        let bracketed = match ending {
            Ending::Nil(_) => links.iter().rev().take_while(goes_in_brackets).count(),
            Ending::Cut => links.iter().rev().take_while(|link| link.style == ListStyle::Brackets).count(),
            Ending::Other(_) => 0,
        };
        let (infix, bracketed) = links.split_at(links.len() - bracketed);
        let mut starts = Vec::with_capacity(links.len());
        self.enclosed(!infix.is_empty() && Precedence::Cons < least, |writer| {
            writer.group(|writer| {
                for link in infix {
                    starts.push(writer.offset());
                    writer.term(link.head, Setting::new(Precedence::Sum, detail));
                    writer.push(Tone::Operator, " ::");
                    writer.gap(Gap::Soft, 0);
                }
                match ending {
                    _ if !bracketed.is_empty() => {
                        writer.group(|writer| writer.brackets(bracketed, &ending, detail, &mut starts))
                    }
                    Ending::Nil(rest) | Ending::Other(rest) => {
                        writer.term(rest, Setting::new(Precedence::Cons, detail))
                    }
                    Ending::Cut => writer.push(Tone::Plain, '…'),
                }
            });
            for (link, start) in links.iter().zip(starts).skip(1) {
                writer.mark(link.node, start);
            }
        });
    }

    fn brackets(&mut self, links: &[Link], ending: &Ending, detail: usize, starts: &mut Vec<usize>) {
        let mut is_cut = matches!(ending, Ending::Cut);
        for (index, link) in links.iter().enumerate() {
            if index > 0 && self.is_full() && !self.leads_to_focus(link.node) {
                is_cut = true;
                break;
            }
            if index > 0 {
                self.push(Tone::Plain, ',');
                self.gap(Gap::Soft, 1);
            }
            starts.push(self.offset());
            if index == 0 {
                self.push(Tone::Plain, '[');
            }
            self.term(link.head, Setting::new(Precedence::OpenEnded, detail));
            self.parts_left = self.parts_left.saturating_sub(link.node.term.is_shared().into());
        }
        self.push(Tone::Plain, if is_cut { ", …]" } else { "]" });
    }

    /// Off the way to the focus, each level of detail is one more element.
    fn links(&self, mut node: Node, detail: usize) -> (Vec<Link>, Ending) {
        let mut links = Vec::new();
        let mut asides = 0;
        loop {
            let Shape::Expr(expr) = self.open(node) else { return (links, Ending::Other(node)) };
            match self.parts_of(node, &expr) {
                Expr::Cons(..) if self.is_skipped(node) => return (links, Ending::Other(node)),
                Expr::Cons(..) if asides > detail && !self.leads_to_focus(node) => {
                    return (links, Ending::Cut);
                }
                Expr::Cons(head, tail, style) => {
                    links.push(Link { node, head, style });
                    asides += usize::from(!self.leads_to_focus(node));
                    node = tail;
                }
                Expr::Nil(element) if element.is_none() || !self.writes_element_types() => {
                    return (links, Ending::Nil(node));
                }
                _ => return (links, Ending::Other(node)),
            }
        }
    }
}
