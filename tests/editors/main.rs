//! Tests of `pidbg dap` and `pidbg lsp`, through the real binary.

#![allow(clippy::unwrap_used, clippy::panic)]

mod dap;
mod framing;
mod lsp;
mod server;
