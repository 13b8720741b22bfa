//! Line plots as SVG: panels side by side, on one logarithmic scale.

use std::fmt::{self, Write};

pub const SOLID: &str = "none";
pub const DASHED: &str = "7 3";
pub const DOTTED: &str = "2 3";

pub struct Plot<'a> {
    pub title: &'a str,
    pub x_label: &'a str,
    pub y_label: &'a str,
    /// The columns, which are evenly spaced.
    pub columns: &'a [String],
    /// Lines join this many columns. The rest are no part of the series, and get dots.
    pub joined: usize,
    pub panels: Vec<Panel<'a>>,
}

pub struct Panel<'a> {
    pub title: &'a str,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub name: String,
    pub colour: &'static str,
    pub dashes: &'static str,
    /// A positive value for each column.
    pub values: Vec<f64>,
}

/// The plot's measures, in pixels.
const LEFT: f64 = 72.0;
const TOP: f64 = 44.0;
const WIDTH: f64 = 320.0;
const HEIGHT: f64 = 480.0;
const LABELS_WIDTH: f64 = 140.0;
const LABEL_HEIGHT: f64 = 15.0;

/// Moves ascending heights apart until labels fit, and keeps them above `bottom`.
fn spread(heights: &mut [f64], bottom: f64) {
    for at in 1..heights.len() {
        heights[at] = heights[at].max(heights[at - 1] + LABEL_HEIGHT);
    }
    for (below, height) in heights.iter_mut().rev().enumerate() {
        *height = height.min(bottom - below as f64 * LABEL_HEIGHT);
    }
}

impl Plot<'_> {
    /// The plot has a white ground of its own, so that it reads the same on a dark page.
    pub fn svg(&self) -> Result<String, fmt::Error> {
        let lines = self.panels.iter().flat_map(|panel| &panel.lines);
        let powers = lines.flat_map(|line| &line.values).map(|value| value.log10());
        let low = powers.clone().fold(f64::MAX, f64::min) - 0.1;
        let high = powers.fold(f64::MIN, f64::max) + 0.1;
        let y = |value: f64| TOP + HEIGHT * (high - value.log10()) / (high - low);
        let (width, height) =
            (LEFT + self.panels.len() as f64 * (WIDTH + LABELS_WIDTH), TOP + HEIGHT + 56.0);
        let mut svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
             font-family='sans-serif' font-size='12' fill='#222222'>\n\
             <title>{}</title>\n\
             <rect width='{width}' height='{height}' rx='6' fill='white'/>\n\
             <text transform='translate(18 {}) rotate(-90)' font-size='13' text-anchor='middle'>{}</text>\n",
            self.title,
            TOP + HEIGHT / 2.0,
            self.y_label
        );
        for (number, panel) in self.panels.iter().enumerate() {
            let left = LEFT + number as f64 * (WIDTH + LABELS_WIDTH);
            self.draw_axes(&mut svg, panel, left, y)?;
            self.draw_lines(&mut svg, panel, left, y)?;
        }
        Ok(svg + "</svg>\n")
    }

    fn x(&self, left: f64, column: usize) -> f64 {
        (left + WIDTH * column as f64 / (self.columns.len() - 1) as f64).round()
    }

    /// Draws from `left`, with `y` giving the height of a value.
    fn draw_axes(
        &self,
        svg: &mut String,
        panel: &Panel,
        left: f64,
        y: impl Fn(f64) -> f64,
    ) -> fmt::Result {
        let (middle, right, bottom) = (left + WIDTH / 2.0, left + WIDTH, TOP + HEIGHT);
        let mut centred = |x: f64, y: f64, size: u32, text: &str| {
            writeln!(
                svg,
                "<text x='{x}' y='{y}' font-size='{size}' text-anchor='middle'>{text}</text>"
            )
        };
        centred(middle, TOP - 16.0, 16, panel.title)?;
        centred(middle, bottom + 40.0, 13, self.x_label)?;
        for (column, name) in self.columns.iter().enumerate().take(self.joined) {
            centred(self.x(left, column), bottom + 18.0, 12, name)?;
        }
        for (column, name) in self.columns.iter().enumerate() {
            let x = self.x(left, column);
            writeln!(svg, "<path d='M{x} {TOP}V{bottom}' stroke='#e4e4e4'/>")?;
            if column >= self.joined {
                let (x, y) = (x - 4.0, bottom + 12.0);
                writeln!(svg, "<text transform='translate({x} {y}) rotate(45)'>{name}</text>")?;
            }
        }
        let thousandths = (0..12).flat_map(|power| [1, 3].map(|digit| digit * 10u64.pow(power)));
        for value in thousandths.map(|thousandths| thousandths as f64 / 1000.0) {
            let y = y(value);
            if (TOP..=bottom).contains(&y) {
                writeln!(svg, "<path d='M{left} {y:.1}H{right}' stroke='#e4e4e4'/>")?;
                if left == LEFT {
                    let (x, y) = (left - 6.0, y + 4.0);
                    writeln!(svg, "<text x='{x}' y='{y:.1}' text-anchor='end'>{value}</text>")?;
                }
            }
        }
        Ok(())
    }

    fn draw_lines(
        &self,
        svg: &mut String,
        panel: &Panel,
        left: f64,
        y: impl Fn(f64) -> f64,
    ) -> fmt::Result {
        let right = left + WIDTH;
        let end = |line: &Line| y(line.values[self.columns.len() - 1]);
        let mut lines: Vec<_> = panel.lines.iter().collect();
        lines.sort_by(|one, other| end(one).total_cmp(&end(other)));
        let mut labels: Vec<_> = lines.iter().map(|line| end(line)).collect();
        spread(&mut labels, TOP + HEIGHT);
        for (line @ Line { name, colour, dashes, values }, label) in lines.into_iter().zip(labels) {
            let mut places =
                values.iter().enumerate().map(|(column, &value)| (self.x(left, column), y(value)));
            let points: Vec<_> =
                places.by_ref().take(self.joined).map(|(x, y)| format!("{x},{y:.1}")).collect();
            let pen = format!(
                "fill='none' stroke='{colour}' stroke-width='1.8' stroke-dasharray='{dashes}'"
            );
            writeln!(svg, "<polyline points='{}' {pen}/>", points.join(" "))?;
            for (x, y) in places {
                let fill = if *dashes == SOLID { colour } else { "white" };
                writeln!(
                    svg,
                    "<circle cx='{x}' cy='{y:.1}' r='3' fill='{fill}' stroke='{colour}'/>"
                )?;
            }
            // A hairline leads to a sample of the line, and that to its name.
            let (end, sample) = (end(line), right + 18.0);
            writeln!(
                svg,
                "<path d='M{right} {end:.1}L{sample} {label:.1}' stroke='#aaaaaa' stroke-width='0.6'/>"
            )?;
            writeln!(svg, "<path d='M{sample} {label:.1}h17' {pen}/>")?;
            let (x, y) = (sample + 21.0, label + 4.0);
            writeln!(svg, "<text x='{x}' y='{y:.1}' fill='{colour}'>{name}</text>")?;
        }
        Ok(())
    }
}
