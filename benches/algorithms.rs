//! Times the thirteen textbook algorithms and the default by pattern length, on DNA and on protein.
//!
//! `make data && cargo bench --bench algorithms` prints a table and draws `docs/algorithms.svg`.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/support/random.rs"]
mod random;

use std::error::Error;
use std::fmt::{self, Write};
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;
use std::{env, fs};

use bordure::Alphabet;
use bordure::search::{Algorithm, Matcher, MatcherOptions};
use random::Random;

const LENGTHS: [usize; 9] = [4, 8, 16, 32, 64, 128, 256, 512, 1024];
const TEXT_LEN: usize = 1 << 20;
const PATTERNS: usize = 10;
const ROUNDS: usize = 3;

const SOLID: &str = "none";
const DASHED: &str = "7 3";
const DOTTED: &str = "2 3";

/// Each algorithm, with its line's colour and dashes. Relatives share a colour.
const LINES: [(Algorithm, &str, &str); 14] = [
    (Algorithm::Auto, "#111111", SOLID),
    (Algorithm::Naive, "#6b6b6b", SOLID),
    (Algorithm::KarpRabin, "#6b6b6b", DASHED),
    (Algorithm::Automaton, "#0072b2", SOLID),
    (Algorithm::MorrisPratt, "#8e44ad", DASHED),
    (Algorithm::Kmp, "#8e44ad", SOLID),
    (Algorithm::Simon, "#8e44ad", DOTTED),
    (Algorithm::ShiftAnd, "#0072b2", DASHED),
    (Algorithm::Bdm, "#00855f", SOLID),
    (Algorithm::Bndm, "#00855f", DASHED),
    (Algorithm::BoyerMoore, "#c96a00", SOLID),
    (Algorithm::Horspool, "#c96a00", DASHED),
    (Algorithm::Sunday, "#c96a00", DOTTED),
    (Algorithm::Qgram, "#c2185b", SOLID),
];

struct Panel {
    title: &'static str,
    /// Millions of letters a second, by line and then by length.
    speeds: [[f64; LENGTHS.len()]; LINES.len()],
}

/// The first letters of a FASTA file, with its records end to end.
fn letters(path: &Path) -> Result<Vec<u8>, String> {
    let fasta =
        fs::read(path).map_err(|error| format!("{}: {error}; run `make data`", path.display()))?;
    let lines = fasta.split(|&byte| byte == b'\n').filter(|line| !line.starts_with(b">"));
    let letters: Vec<u8> = lines.flat_map(<[u8]>::trim_ascii).copied().take(TEXT_LEN).collect();
    if letters.len() < TEXT_LEN {
        return Err(format!("{} has too few letters", path.display()));
    }
    Ok(letters)
}

/// Counts the hits of patterns cut from the text, and keeps the fastest round. Builds are not timed.
fn measure(title: &'static str, alphabet: Alphabet, text: &[u8]) -> bordure::Result<Panel> {
    let mut speeds = [[0.0; LENGTHS.len()]; LINES.len()];
    for _ in 0..ROUNDS {
        let mut random = Random(1);
        for (column, len) in LENGTHS.into_iter().enumerate() {
            let patterns = [(); PATTERNS].map(|()| &text[random.below(text.len() - len)..][..len]);
            let mut agreed = None;
            for (row, (algorithm, ..)) in speeds.iter_mut().zip(LINES) {
                let options = MatcherOptions::new(alphabet).algorithm(algorithm);
                let matchers = patterns.iter().map(|pattern| Matcher::new(pattern, &options));
                let matchers = matchers.collect::<Result<Vec<_>, _>>()?;
                let started = Instant::now();
                let counts: Vec<_> = matchers
                    .iter()
                    .map(|matcher| matcher.search(black_box(text)).count())
                    .collect();
                let speed = (PATTERNS * text.len()) as f64 / 1e6 / started.elapsed().as_secs_f64();
                row[column] = speed.max(row[column]);
                assert_eq!(
                    *agreed.get_or_insert(counts.clone()),
                    counts,
                    "{algorithm}, length {len}"
                );
            }
        }
    }
    Ok(Panel { title, speeds })
}

fn print_table(panel: &Panel) {
    println!("\n{}: millions of letters a second, by pattern length", panel.title);
    println!("{:12}{}", "", LENGTHS.map(|len| format!("{len:8}")).concat());
    for ((algorithm, ..), speeds) in LINES.iter().zip(panel.speeds) {
        println!("{algorithm:12}{}", speeds.map(|speed| format!("{speed:8.0}")).concat());
    }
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

/// Draws a panel from `left`, with `y` giving the height of a speed.
fn draw_panel(svg: &mut String, panel: &Panel, left: f64, y: impl Fn(f64) -> f64) -> fmt::Result {
    let x = |column: usize| left + WIDTH * column as f64 / (LENGTHS.len() - 1) as f64;
    let (middle, right, bottom) = (left + WIDTH / 2.0, left + WIDTH, TOP + HEIGHT);
    let mut centred = |x: f64, y: f64, size: u32, text: &dyn fmt::Display| {
        writeln!(svg, "<text x='{x}' y='{y}' font-size='{size}' text-anchor='middle'>{text}</text>")
    };
    centred(middle, TOP - 16.0, 16, &panel.title)?;
    centred(middle, bottom + 40.0, 13, &"Pattern length")?;
    for (column, len) in LENGTHS.iter().enumerate() {
        centred(x(column), bottom + 18.0, 12, len)?;
    }
    for column in 0..LENGTHS.len() {
        writeln!(svg, "<path d='M{} {TOP}V{bottom}' stroke='#e4e4e4'/>", x(column))?;
    }
    for speed in (0..7).flat_map(|power| [1, 3].map(|digit| digit * 10u32.pow(power))) {
        let y = y(speed.into());
        if (TOP..=bottom).contains(&y) {
            writeln!(svg, "<path d='M{left} {y:.1}H{right}' stroke='#e4e4e4'/>")?;
            if left == LEFT {
                writeln!(
                    svg,
                    "<text x='{}' y='{:.1}' text-anchor='end'>{speed}</text>",
                    left - 6.0,
                    y + 4.0
                )?;
            }
        }
    }

    let mut lines: Vec<_> = LINES.iter().zip(panel.speeds.map(|speeds| speeds.map(&y))).collect();
    let last = LENGTHS.len() - 1;
    lines.sort_by(|one, other| one.1[last].total_cmp(&other.1[last]));
    let mut labels: Vec<f64> = lines.iter().map(|line| line.1[last]).collect();
    spread(&mut labels, bottom);
    for (((algorithm, colour, dashes), heights), label) in lines.into_iter().zip(labels) {
        let points: Vec<_> =
            heights.iter().enumerate().map(|(column, y)| format!("{},{y:.1}", x(column))).collect();
        let pen =
            format!("fill='none' stroke='{colour}' stroke-width='1.8' stroke-dasharray='{dashes}'");
        writeln!(svg, "<polyline points='{}' {pen}/>", points.join(" "))?;
        // A hairline leads to a sample of the line, and that to its name.
        let (end, sample) = (heights[last], right + 18.0);
        writeln!(
            svg,
            "<path d='M{right} {end:.1}L{sample} {label:.1}' stroke='#aaaaaa' stroke-width='0.6'/>"
        )?;
        writeln!(svg, "<path d='M{sample} {label:.1}h17' {pen}/>")?;
        let name =
            if *algorithm == Algorithm::Auto { "default".into() } else { algorithm.to_string() };
        writeln!(
            svg,
            "<text x='{}' y='{:.1}' fill='{colour}'>{name}</text>",
            sample + 21.0,
            label + 4.0
        )?;
    }
    Ok(())
}

/// The panels side by side, on one logarithmic scale. The plot has a white ground of its own, so that
/// it reads the same on a dark page.
fn plot(panels: &[Panel]) -> Result<String, fmt::Error> {
    let speeds =
        || panels.iter().flat_map(|panel| panel.speeds.as_flattened()).map(|speed| speed.log10());
    let (low, high) =
        (speeds().fold(f64::MAX, f64::min) - 0.1, speeds().fold(f64::MIN, f64::max) + 0.1);
    let y = |speed: f64| TOP + HEIGHT * (high - speed.log10()) / (high - low);
    let (width, height) =
        (LEFT + panels.len() as f64 * (WIDTH + LABELS_WIDTH), TOP + HEIGHT + 56.0);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' viewBox='0 0 {width} {height}' \
         font-family='sans-serif' font-size='12' fill='#222222'>\n\
         <title>The speed of exact search, by algorithm and pattern length</title>\n\
         <rect width='{width}' height='{height}' rx='6' fill='white'/>\n\
         <text transform='translate(18 {}) rotate(-90)' font-size='13' text-anchor='middle'>\
         Millions of letters a second</text>\n",
        TOP + HEIGHT / 2.0
    );
    for (number, panel) in panels.iter().enumerate() {
        draw_panel(&mut svg, panel, LEFT + number as f64 * (WIDTH + LABELS_WIDTH), y)?;
    }
    Ok(svg + "</svg>\n")
}

fn main() -> Result<(), Box<dyn Error>> {
    // `cargo test --benches` runs this too, unoptimised, and must not redraw the plot.
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let panels = [
        measure("DNA (E. coli)", Alphabet::Dna, &letters(&root.join("data/ecoli.fa"))?)?,
        measure("Protein", Alphabet::Protein, &letters(&root.join("data/proteins.fa"))?)?,
    ];
    panels.iter().for_each(print_table);
    Ok(fs::write(root.join("docs/algorithms.svg"), plot(&panels)?)?)
}
