//! The definition of a hit, written out with full tables and no thought for speed.

use std::cmp::Reverse;

use bordure::Report;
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
pub fn match_table(query: &Query) -> Vec<[bool; 256]> {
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
pub fn last_row(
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

/// Start, end and distance of the whole pattern.
fn whole(query: &Query, text: &[u8]) -> Vec<(usize, usize, usize)> {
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
        if query.mismatches {
            let distance = end
                .checked_sub(len)
                .map_or(usize::MAX, |start| mismatches(&onwards, &text[start..end]));
            hits.extend((distance <= errors).then(|| (end - len, end, distance)));
        } else if distance <= errors {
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

fn mismatches(pattern: &[&[bool; 256]], text: &[u8]) -> usize {
    pattern.iter().zip(text).filter(|(row, byte)| !row[**byte as usize]).count()
}

/// The length and distance of the best suffix of `pattern` that starts `text`, unless that is all of it.
fn overhang(query: &Query, pattern: &[&[bool; 256]], text: &[u8]) -> Option<(usize, usize)> {
    let (len, text) = (pattern.len(), &text[..text.len().min(2 * pattern.len())]);
    let candidate = |letters: usize| {
        let part = &pattern[len - letters..];
        let (distance, length) = if query.mismatches {
            (mismatches(part, text.get(..letters)?), letters)
        } else {
            let by_length =
                last_row(part, text.iter().copied(), |column| column).into_iter().zip(0_usize..);
            by_length.min_by_key(|&(distance, length)| {
                (distance, length.abs_diff(letters), Reverse(length))
            })?
        };
        (distance <= query.errors * letters / len).then_some((letters, distance, length))
    };
    let score = |&(letters, distance, _): &(usize, usize, usize)| {
        (2 * distance as isize - letters as isize, distance)
    };
    let (letters, distance, length) =
        (query.overlap..=len).filter_map(candidate).min_by_key(score)?;
    (letters < len).then_some((length, distance))
}

fn forward(query: &Query, text: &[u8]) -> Vec<(usize, usize, usize)> {
    let mut hits = whole(query, text);
    if query.overlap > 0 {
        let (table, backwards): (_, Vec<u8>) =
            (match_table(query), text.iter().rev().copied().collect());
        let at_start = overhang(query, &table.iter().collect::<Vec<_>>(), text);
        let at_end = overhang(query, &table.iter().rev().collect::<Vec<_>>(), &backwards);
        hits.retain(|&(start, end, distance)| {
            let beats = |edge: Option<(usize, usize)>, gap: usize| {
                edge.is_some_and(|edge| gap <= query.errors && edge.1 < distance)
            };
            query.report == Report::AllEnds
                || !(beats(at_start, start) || beats(at_end, text.len() - end))
        });
        hits.extend(at_start.map(|(length, distance)| (0, length, distance)));
        hits.extend(at_end.map(|(length, distance)| (text.len() - length, text.len(), distance)));
    }
    hits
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
    hits.sort_by_key(|&(start, end, distance, strand)| (end, strand, start, distance));
    hits
}
