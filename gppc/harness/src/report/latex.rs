//! A table as LaTeX that needs no package, and fits the text block of the `article` class.

use super::table::{Field, Table, Tone};
use crate::display::blocks;

/// The characters across the text block in `\footnotesize`.
pub(super) const PAGE_WIDTH: usize = 78;
/// The lines down it, less those of a heading and a caption.
const PAGE_LINES: usize = 44;
// Wider columns are broken into lines, but no number is.
pub(super) const WIDEST_TEXT: usize = 30;
const WIDEST_NUMBER: usize = 12;

/// One `tabular`, or as many as a table needs that is too wide or too long for a page. Each
/// repeats the first `kept` columns.
pub(super) fn tabulars(table: &Table, kept: usize) -> String {
    let natural = table.widths();
    let limits = table.columns.iter().enumerate().map(|(at, column)| {
        let numbers = table.rows.iter().map(|row| &row[at]).filter(|field| field.value.is_some());
        let least = if column.is_numeric { WIDEST_NUMBER } else { WIDEST_TEXT };
        numbers.map(|field| field.shown.chars().count()).fold(least, usize::max)
    });
    let widths: Vec<usize> = natural.iter().zip(limits).map(|(&own, most)| own.min(most)).collect();
    let cell = |column: usize, text: &str, is_bold: bool| {
        let mut lines = lines(text, widths[column]);
        if is_bold {
            lines.iter_mut().for_each(|line| *line = format!("\\textbf{{{line}}}"));
        }
        lines
    };
    let heading = |column: usize| -> Vec<String> {
        let parts = table.columns[column].heading_lines().into_iter();
        parts.filter(|part| !part.is_empty()).flat_map(|part| cell(column, part, false)).collect()
    };
    let alignment = |column: usize| if table.columns[column].is_numeric { 'r' } else { 'l' };
    let line = |columns: &[usize], lines_of: &dyn Fn(usize) -> Vec<String>| {
        let cells = columns.iter().map(|&column| stacked(&lines_of(column), alignment(column)));
        // The braces keep a `[` or `*` at the start of a row from being read as part of `\\`.
        format!("{{}}{} \\\\\n", Vec::from_iter(cells).join(" & "))
    };
    let tabular = |columns: &[usize], rows: &[Vec<Field>]| {
        let form: String = columns.iter().map(|&column| alignment(column)).collect();
        let mut text = format!("\\noindent\\begin{{tabular}}{{@{{}}{form}@{{}}}}\n\\hline\n");
        text += &(line(columns, &heading) + "\\hline\n");
        for row in rows {
            text += &line(columns, &|at| cell(at, &row[at].shown, row[at].tone == Tone::Best));
        }
        text += "\\hline\n";
        for note in table.footnotes() {
            let (span, note) = (columns.len(), escaped(&note));
            text += &format!("\\multicolumn{{{span}}}{{@{{}}l}}{{\\rlap{{{note}}}}} \\\\\n");
        }
        text + "\\end{tabular}"
    };
    let mut used = 0;
    let page_of = |row: &Vec<Field>| {
        used += (0..kept).map(|at| lines(&row[at].shown, widths[at]).len()).max().unwrap_or(1);
        used / PAGE_LINES
    };
    let pages: Vec<usize> = table.rows.iter().map(page_of).collect();
    let mut parts = Vec::new();
    for columns in blocks(&widths, kept, 1, PAGE_WIDTH) {
        let mut rows = &table.rows[..];
        for page in pages.chunk_by(usize::eq) {
            parts.extend(rows.split_off(..page.len()).map(|rows| tabular(&columns, rows)));
        }
    }
    let (caption, body) = (escaped(&table.caption), parts.join("\\par\\medskip\n"));
    format!("% {caption}\n{{\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}%\n{body}}}\n")
}

/// Escaped lines of at most `width` characters, broken after punctuation where there is some.
fn lines(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<Vec<char>> = Vec::new();
    for word in text.split_inclusive([':', ',', '/', ' ', '-']) {
        for piece in Vec::from_iter(word.chars()).chunks(width) {
            match lines.last_mut() {
                Some(line) if line.len() + piece.len() <= width => line.extend(piece),
                _ => lines.push(piece.to_vec()),
            }
        }
    }
    lines.iter().map(|line| escaped(&String::from_iter(line))).collect()
}

fn stacked(lines: &[String], alignment: char) -> String {
    match lines {
        [] | [_] => lines.concat(),
        _ => format!(
            "\\begin{{tabular}}[b]{{@{{}}{alignment}@{{}}}}{}\\end{{tabular}}",
            lines.join("\\\\{}")
        ),
    }
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        'µ' => "$\\mu$".to_owned(),
        '×' => "$\\times$".to_owned(),
        '†' => "$^\\dagger$".to_owned(),
        '‡' => "$^\\ddagger$".to_owned(),
        '–' => "--".to_owned(),
        c if c.is_control() => " ".to_owned(),
        // pdfLaTeX lacks these four letters and most scripts, and would stop at one.
        c if c.is_ascii() || (('À'..='ÿ').contains(&c) && !"ÐðÞþ".contains(c)) => {
            c.to_string()
        }
        c => format!("\\ifdefined\\Umathchar {c}\\else(U+{:04X})\\fi{{}}", u32::from(c)),
    };
    text.chars().map(escape).collect()
}
