//! The ways of writing a desk check.

use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use super::{json, latex, markdown};
use crate::cli::arguments::TableFormat;
use crate::debugger::survey::TableRow;
use crate::source::visible;

/// In text, a wider value pushes the rest of its own row along, and not every row.
const WIDEST_COLUMN: usize = 60;

pub struct TableWriter {
    format: TableFormat,
    names: Vec<String>,
    /// Of the columns in text.
    widths: Vec<usize>,
}

impl TableWriter {
    /// The columns are as wide as `first_rows` need.
    pub fn new(format: TableFormat, names: Vec<String>, first_rows: &[TableRow]) -> Self {
        let mut writer = Self { format, names, widths: Vec::new() };
        let mut widths: Vec<_> = writer.titles().iter().map(|title| title.width()).collect();
        for row in first_rows {
            for (width, cell) in widths.iter_mut().zip(writer.cells(row)) {
                *width = cell.width().min(WIDEST_COLUMN).max(*width);
            }
        }
        writer.widths = widths;
        writer
    }

    pub fn prologue(&self) -> String {
        let titles = self.line(&self.titles());
        match self.format {
            TableFormat::Text | TableFormat::Csv => titles,
            TableFormat::Json => String::new(),
            TableFormat::Markdown => format!("{titles}|--:|--:|{}\n", "---|".repeat(self.names.len() + 1)),
            TableFormat::Latex => format!(
                "\\documentclass{{article}}\n\\usepackage[margin=2cm]{{geometry}}\n\\usepackage{{longtable}}\n\
                 \\frenchspacing\n\\begin{{document}}\n\\begin{{longtable}}{{rr|{}l}}\n{titles}\\hline\n\\endhead\n",
                "l|".repeat(self.names.len())
            ),
        }
    }

    pub fn row(&self, row: &TableRow) -> String {
        if self.format != TableFormat::Json {
            return self.line(&self.cells(row));
        }
        let values =
            self.names.iter().filter_map(|name| Some((name.clone(), json!(row.value(name)?.text()))));
        let values = Value::Object(values.collect::<Map<_, _>>());
        json::text(&json!({"step": row.step.0, "line": row.line.0, "values": values, "output": row.output}))
            + "\n"
    }

    pub fn epilogue(&self) -> &'static str {
        if self.format == TableFormat::Latex { "\\end{longtable}\n\\end{document}\n" } else { "" }
    }

    fn titles(&self) -> Vec<String> {
        let names = self.names.iter().map(String::as_str);
        ["step", "line"].into_iter().chain(names).chain(["output"]).map(str::to_owned).collect()
    }

    fn cells(&self, row: &TableRow) -> Vec<String> {
        let mut cells = vec![row.step.to_string(), row.line.to_string()];
        cells.extend(
            self.names.iter().map(|name| row.value(name).map(ToString::to_string).unwrap_or_default()),
        );
        let output = row.output.strip_suffix('\n').filter(|line| !line.is_empty()).unwrap_or(&row.output);
        cells.push(if self.format == TableFormat::Csv {
            output.to_owned()
        } else {
            output.replace('\n', "\\n")
        });
        cells
    }

    fn line(&self, cells: &[String]) -> String {
        let joined = |escape: &dyn Fn(&str) -> String, separator| {
            cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(separator)
        };
        match self.format {
            TableFormat::Text | TableFormat::Json => self.aligned(cells),
            TableFormat::Csv => joined(&csv_field, ",") + "\n",
            TableFormat::Markdown => format!("| {} |\n", joined(&markdown::escape, " | ")),
            TableFormat::Latex => {
                joined(&|cell| format!("\\texttt{{{}}}", latex::escape(cell)), " & ") + " \\\\\n"
            }
        }
    }

    fn aligned(&self, cells: &[String]) -> String {
        const NUMBERS: usize = 2;
        let mut line = String::new();
        for (index, (cell, width)) in cells.iter().zip(&self.widths).enumerate() {
            let cell = visible::line(cell);
            let padding = " ".repeat(width.saturating_sub(cell.width()));
            line +=
                &if index < NUMBERS { format!("{padding}{cell}  ") } else { format!("{cell}{padding}  ") };
        }
        line.trim_end().to_owned() + "\n"
    }
}

/// A spreadsheet would run text that begins like a formula, so it gets an apostrophe. A number does not.
fn csv_field(text: &str) -> String {
    let is_number = text
        .strip_prefix('-')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()) && rest.parse::<f64>().is_ok());
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || text.starts_with(['\t', '\r']);
    let text = if is_formula && !is_number { format!("'{text}") } else { text.to_owned() };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}
