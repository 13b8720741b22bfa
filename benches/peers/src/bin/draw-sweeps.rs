//! Draws the time of a pair against its divergence, from what `make bench ROWS=sweep` has recorded.
//! Run it with `make plots`.
//!
//! Arguments: the file of times, and the folder for the plots.

#[path = "../../../plot/mod.rs"]
mod plot;

use std::error::Error;
use std::path::Path;
use std::{env, fs};

use plot::{DASHED, DOTTED, Line, Panel, Plot, SOLID};

const COLUMNS: [&str; 13] =
    ["0", "0.1", "0.3", "1", "2", "3", "5", "10", "20", "30", "40", "unrelated", "unequal"];

/// A contestant, with its line's colour and dashes.
type Pen = (&'static str, &'static str, &'static str);

const OURS: Pen = ("bordure", "#111111", SOLID);
const WFA2: Pen = ("WFA2", "#0072b2", SOLID);
const BIWFA: Pen = ("BiWFA", "#0072b2", DASHED);
const EDIT: &[Pen] = &[OURS, WFA2, BIWFA, ("edlib", "#c2185b", SOLID)];
const AFFINE: &[Pen] = &[
    OURS,
    WFA2,
    BIWFA,
    ("ksw2", "#00855f", SOLID),
    ("parasail scan", "#c96a00", SOLID),
    ("parasail striped", "#c96a00", DOTTED),
];

fn microseconds_a_pair(times: &str, row: &str, name: &str) -> Option<f64> {
    let start = format!("{row}\t{name}\t");
    let (seconds, pairs) =
        times.lines().find_map(|line| line.strip_prefix(&start))?.split_once('\t')?;
    Some(1e6 * seconds.parse::<f64>().ok()? / pairs.parse::<f64>().ok()?)
}

fn lines(times: &str, rows: &str, pens: &[Pen]) -> Result<Vec<Line>, String> {
    let line = |&(name, colour, dashes): &Pen| {
        let value = |column| {
            let row = format!("{rows}/{column}");
            microseconds_a_pair(times, &row, name)
                .ok_or(format!("{name} has no time; run `make bench ROWS={row}`"))
        };
        let values = COLUMNS.into_iter().map(value).collect::<Result<_, _>>()?;
        Ok(Line { name: name.into(), colour, dashes, values })
    };
    pens.iter().map(line).collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let [_, times, folder] = &env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: draw-sweeps TIMES FOLDER".into());
    };
    let times = fs::read_to_string(times)
        .map_err(|error| format!("{times}: {error}; run `make bench ROWS=sweep`"))?;
    for (family, len) in [("sweep", "10 kb"), ("sweep150", "150 bases")] {
        let (edit, affine) = (format!("Edit distance, {len}"), format!("Affine gaps, {len}"));
        let plot = Plot {
            title: &format!(
                "The time of a global alignment of {len} with its CIGAR, by divergence"
            ),
            x_label: "Divergence (%)",
            y_label: "Microseconds a pair",
            columns: &COLUMNS.map(String::from),
            joined: COLUMNS.len() - 2,
            panels: vec![
                Panel { title: &edit, lines: lines(&times, &format!("{family}/edit"), EDIT)? },
                Panel {
                    title: &affine,
                    lines: lines(&times, &format!("{family}/affine"), AFFINE)?,
                },
            ],
        };
        fs::write(Path::new(folder).join(format!("{family}.svg")), plot.svg()?)?;
    }
    Ok(())
}
