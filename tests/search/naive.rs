//! The definition of a hit, written out with full tables and no thought for speed.

use std::cmp::Reverse;

use bordure::search::Report;
use bordure::{Alphabet, Strand, Strands};

use crate::support::reverse_complement;
use crate::{Found, Query};

fn stands_for(code: u8) -> &'static str {
    match code.to_ascii_uppercase() {
        b'A' => "A",
        b'C' => "C",
        b'G' => "G",
        b'T' | b'U' => "TU",
        b'R' => "AG",
        b'Y' => "CTU",
        b'S' => "CG",
        b'W' => "ATU",
        b'K' => "GTU",
        b'M' => "AC",
        b'B' => "CGTU",
        b'D' => "AGTU",
        b'H' => "ACTU",
        b'V' => "ACG",
        _ => "ACGTU",
    }
}

/// For each letter of the pattern, whether it matches each byte.
fn match_table(query: &Query) -> Vec<[bool; 256]> {
    let matches = |letter: u8, byte: u8| {
        let among = |bases: &str| bases.as_bytes().contains(&byte.to_ascii_uppercase());
        match query.alphabet {
            Alphabet::Dna => among(stands_for(letter)) || (query.wildcards && !among("ACGTU")),
            Alphabet::Protein => letter.eq_ignore_ascii_case(&byte),
            _ => letter == byte,
        }
    };
    query
        .pattern
        .iter()
        .map(|&letter| std::array::from_fn(|byte| matches(letter, byte as u8)))
        .collect()
}

/// The table's last row, with `top(column)` as its first.
fn last_row(
    pattern: &[&[bool; 256]],
    text: impl Iterator<Item = u8>,
    top: fn(usize) -> usize,
) -> Vec<usize> {
    let mut column: Vec<usize> = (0..=pattern.len()).collect();
    let mut row = vec![pattern.len()];
    for (at, byte) in text.enumerate() {
        let mut above = top(at + 1);
        let mut diagonal = std::mem::replace(&mut column[0], above);
        for (cell, matches) in column[1..].iter_mut().zip(pattern) {
            above = (diagonal + usize::from(!matches[byte as usize])).min(*cell + 1).min(above + 1);
            diagonal = std::mem::replace(cell, above);
        }
        row.push(above);
    }
    row
}

/// Start, end and distance.
fn forward(query: &Query, text: &[u8]) -> Vec<(usize, usize, usize)> {
    let table = match_table(query);
    let (len, errors) = (table.len(), query.errors);
    if errors == 0 {
        let occurs =
            |window: &[u8]| window.iter().zip(&table).all(|(&byte, row)| row[byte as usize]);
        let starts = text.windows(len).enumerate().filter(|(_, window)| occurs(window));
        return starts.map(|(start, _)| (start, start + len, 0)).collect();
    }
    let (onwards, backwards): (Vec<_>, Vec<_>) =
        (table.iter().collect(), table.iter().rev().collect());
    let mut hits = Vec::new();
    for (end, &distance) in last_row(&onwards, text.iter().copied(), |_| 0).iter().enumerate() {
        if distance <= errors {
            let letters = text[..end].iter().rev().take(len + errors).copied();
            let by_length = last_row(&backwards, letters, |column| column);
            let lengths = (0..by_length.len()).filter(|&length| by_length[length] == distance);
            let length =
                lengths.min_by_key(|&length| (length.abs_diff(len), Reverse(length))).unwrap();
            hits.push((end - length, end, distance));
        }
    }
    let rank =
        |&(start, end, distance): &(usize, usize, usize)| (distance, (end - start).abs_diff(len));
    let beaten = |hit: &(usize, usize, usize)| {
        hits.iter().any(|rival| rival.1.abs_diff(hit.1) <= errors && rank(rival) < rank(hit))
    };
    hits.iter().copied().filter(|hit| query.report == Report::AllEnds || !beaten(hit)).collect()
}

pub fn search(query: &Query, text: &[u8]) -> Vec<Found> {
    let mut hits = Vec::new();
    if query.strands != Strands::Reverse {
        for (start, end, distance) in forward(query, text) {
            hits.push((start, end, distance as u32, Strand::Forward));
        }
    }
    if query.strands != Strands::Forward {
        for (start, end, distance) in forward(query, &reverse_complement(text)) {
            hits.push((text.len() - end, text.len() - start, distance as u32, Strand::Reverse));
        }
    }
    hits.sort_by_key(|&(start, end, _, strand)| (end, strand, start));
    hits
}
