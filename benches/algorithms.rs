//! Times the thirteen textbook algorithms and the default by pattern length, on DNA and on protein.
//!
//! `make data && cargo bench --bench algorithms` prints a table and draws `docs/algorithms.svg`.

mod plot;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/support/random.rs"]
mod random;

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;
use std::{env, fmt, fs};

use bordure::Alphabet;
use bordure::search::{Algorithm, Matcher, MatcherOptions};
use plot::{DASHED, DOTTED, Line, Plot, SOLID};
use random::Random;

const LENGTHS: [usize; 9] = [4, 8, 16, 32, 64, 128, 256, 512, 1024];
const TEXT_LEN: usize = 1 << 20;
const PATTERNS: usize = 10;
const ROUNDS: usize = 3;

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

fn draw(panels: &[Panel]) -> Result<String, fmt::Error> {
    let line =
        |(&(algorithm, colour, dashes), speeds): (&(Algorithm, _, _), [f64; LENGTHS.len()])| Line {
            name: if algorithm == Algorithm::Auto {
                "default".into()
            } else {
                algorithm.to_string()
            },
            colour,
            dashes,
            values: speeds.to_vec(),
        };
    let panel = |panel: &Panel| plot::Panel {
        title: panel.title,
        lines: LINES.iter().zip(panel.speeds).map(line).collect(),
    };
    let plot = Plot {
        title: "The speed of exact search, by algorithm and pattern length",
        x_label: "Pattern length",
        y_label: "Millions of letters a second",
        columns: &LENGTHS.map(|len| len.to_string()),
        joined: LENGTHS.len(),
        panels: panels.iter().map(panel).collect(),
    };
    plot.svg()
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
    Ok(fs::write(root.join("docs/algorithms.svg"), draw(&panels)?)?)
}
