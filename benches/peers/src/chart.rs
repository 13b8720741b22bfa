//! The README's plot: a bar for each row's ratio, on a logarithmic scale.

use std::fmt::{self, Write};

/// Rows that are curves, or whose baseline is bordure itself.
const LEFT_OUT: [&str; 6] = ["sweep", "r-index", "lz77", "dynamic", "datasets", "fm/threads"];

/// In pixels.
const COLUMN: f64 = 440.0;
const ONE: f64 = 150.0;
const DECADE: f64 = 120.0;
const TOP: f64 = 44.0;
const LINE: f64 = 17.0;

/// `table` is the text of `bench.tsv`.
pub fn svg(table: &str, level: &str) -> Result<String, fmt::Error> {
    let row = |line| {
        let mut fields = str::split(line, '\t');
        Some((fields.next()?, fields.next()?.parse::<f64>().ok()?, fields.next()?))
    };
    let rows = table.lines().filter_map(row);
    let rows = Vec::from_iter(rows.filter(|row| !LEFT_OUT.iter().any(|it| row.0.starts_with(it))));
    let lines = rows.len().div_ceil(2).max(1);
    let (width, bottom) = (2.0 * COLUMN, TOP + LINE * lines as f64);
    let (middle, height) = (COLUMN, bottom + 28.0);
    let title = format!("Times as fast as the fastest peer, on one core with {level}");
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='12' fill='#222222'>\n<title>{title}</title>\n\
         <rect width='{width}' height='{height}' rx='6' fill='white'/>\n\
         <text x='{middle}' y='26' font-size='16' text-anchor='middle'>{title}</text>\n"
    );
    for (column, rows) in rows.chunks(lines).enumerate() {
        let left = COLUMN * column as f64;
        let x = |ratio: f64| (left + ONE + DECADE * ratio.log10()).round();
        for tick in [1.0, 3.0, 10.0, 30.0] {
            let (x, y) = (x(tick), bottom + 16.0);
            writeln!(svg, "<path d='M{x} {TOP}V{bottom}' stroke='#e4e4e4'/>")?;
            writeln!(svg, "<text x='{x}' y='{y}' text-anchor='middle'>{tick}</text>")?;
        }
        for (line, &(row, ratio, peer)) in rows.iter().enumerate() {
            let (y, one, end) = (TOP + LINE * line as f64 + 8.0, x(1.0), x(ratio));
            let colour = if ratio >= 1.0 { "#0072b2" } else { "#c96a00" };
            writeln!(svg, "<path d='M{one} {y}H{end}' stroke='{colour}' stroke-width='11'/>")?;
            let (name, figure, y) = (left + 16.0, one.max(end) + 5.0, y + 4.0);
            let peer = peer.split([' ', ',']).next().unwrap_or(peer);
            writeln!(svg, "<text x='{name}' y='{y}'>{row}</text>")?;
            writeln!(
                svg,
                "<text x='{figure}' y='{y}'>{ratio:.1} <tspan fill='#777777'>{peer}</tspan></text>"
            )?;
        }
    }
    Ok(svg + "</svg>\n")
}
