//! The built-in matrices, and the reader of NCBI's format.

use bordure::align::{Matrix, NUC_4_4};
use bordure::{Alphabet, ErrorKind};

use crate::support::Random;

const AMINO_ACIDS: &[u8] = b"ARNDCQEGHILKMFPSTWYVBJZX*";

/// A matrix as NCBI would write it, with its rows in this order.
fn text(matrix: &Matrix, letters: &[u8], rows: impl Iterator<Item = u8>) -> String {
    let head: String = letters.iter().map(|&letter| format!("{:>5}", letter as char)).collect();
    rows.fold(format!("# A comment\n {head}\n"), |text, row| {
        let scores: String =
            letters.iter().map(|&column| format!("{:5}", matrix.score(row, column))).collect();
        format!("{text}{}{scores}\n", row as char)
    })
}

#[test]
fn each_protein_matrix_is_symmetric_and_has_its_own_numbers() {
    // W against W and against C, and the sum of all scores, each times its place from one.
    for (name, expected) in [
        ("BLOSUM45", [15, -5, -260847]),
        ("BLOSUM50", [15, -5, -299903]),
        ("BLOSUM62", [11, -2, -267887]),
        ("BLOSUM80", [11, -3, -386807]),
        ("BLOSUM90", [11, -4, -428990]),
        ("PAM30", [13, -15, -1224252]),
        ("PAM70", [13, -11, -737897]),
        ("PAM250", [17, -8, -365177]),
    ] {
        let matrix = Matrix::named(name.to_lowercase()).unwrap();
        let pairs = || AMINO_ACIDS.iter().flat_map(|&a| AMINO_ACIDS.iter().map(move |&b| (a, b)));
        assert!(pairs().all(|(a, b)| matrix.score(a, b) == matrix.score(b, a)), "{name}");
        let sum = pairs().zip(1..).map(|((a, b), place)| place * matrix.score(a, b)).sum();
        assert_eq!([matrix.score(b'W', b'w'), matrix.score(b'W', b'C'), sum], expected, "{name}");
        assert_eq!(matrix.alphabet(), Alphabet::Protein);
    }
}

#[test]
fn nuc_4_4_scores_a_code_near_the_mean_over_its_bases() {
    let codes = "A:A C:C G:G T:T U:T R:AG Y:CT S:CG W:AT K:GT M:AC B:CGT D:AGT H:ACT V:ACG N:ACGT";
    let codes = || codes.split(' ').map(|entry| (entry.as_bytes()[0], &entry[2..]));
    for (a, of_a) in codes() {
        for (b, of_b) in codes() {
            let shared = of_a.chars().filter(|&base| of_b.contains(base)).count();
            let mean = 9.0 * shared as f64 / (of_a.len() * of_b.len()) as f64 - 4.0;
            let score = f64::from(NUC_4_4.score(a, b));
            assert!((score - mean).abs() <= 1.5, "{} {}", a as char, b as char);
            assert_eq!(NUC_4_4.score(a, b), NUC_4_4.score(b, a));
        }
    }
    assert_eq!(b"tARN-".map(|letter| NUC_4_4.score(b'U', letter)), [5, -4, -4, -2, -2]);
    assert_eq!(Matrix::named("nuc.4.4").map(Matrix::alphabet), Ok(Alphabet::Dna));
}

#[test]
fn a_matrix_is_read_back_with_its_rows_in_any_order_and_any_line_ends() {
    for (name, letters) in [("PAM30", AMINO_ACIDS), ("NUC.4.4", b"ATGCSWRYKMBVHDN")] {
        let matrix = Matrix::named(name).unwrap();
        let plain = text(matrix, letters, letters.iter().copied());
        let turned = text(matrix, letters, letters.iter().rev().map(u8::to_ascii_lowercase));
        for text in [
            plain.replace('\n', "\r\n"),
            plain.replace('\n', " # more\n\n").replace("  ", "\t"),
            format!("\u{feff}{}", plain.trim_end()),
            plain,
            turned,
        ] {
            assert_eq!(Matrix::parse(None, &text).as_ref(), Ok(matrix), "{text}");
        }
    }
}

#[test]
fn rows_are_the_query_and_the_alphabet_can_be_given() {
    let text = "A C\nC +127 4\nA 1 -128\n";
    let matrix = Matrix::parse(Alphabet::Protein, text).unwrap();
    assert_eq!(Ok(&matrix), Matrix::new(Alphabet::Protein, b"AC", &[1, -128, 127, 4]).as_ref());
    assert_eq!(Matrix::parse(Alphabet::Bytes, text).unwrap().score(b'a', b'a'), -128);
}

#[test]
fn two_spellings_of_a_letter_must_score_alike() {
    let with_u = |score| format!("A T U\nA 5 -4 -4\nT -4 5 5\nU -4 5 {score}");
    assert_eq!(Matrix::parse(None, with_u(5)).unwrap().score(b't', b'U'), 5);
    assert_eq!(Matrix::parse(None, with_u(6)).unwrap_err().kind(), ErrorKind::MatrixLetters);
    assert_eq!(Matrix::parse(Alphabet::Bytes, with_u(6)).unwrap().score(b'U', b'U'), 6);
}

#[test]
fn a_fault_comes_with_its_cause_and_line() {
    use ErrorKind::{MatrixLetters, MatrixRow, MatrixScore};
    let too_many: String = ('A'..='_').flat_map(|letter| [letter, ' ']).collect();
    for (text, kind, line) in [
        ("", MatrixLetters, 1),
        ("# Nothing\n\n", MatrixLetters, 1),
        (">read\nACGT\n", MatrixLetters, 1),
        ("#\nA C A\n", MatrixLetters, 2),
        (&too_many, MatrixLetters, 1),
        ("#\r\nA C\r\nA 1 0\r\n", MatrixRow, 2),
        ("A C\nA 1 0\n\na 1 0\n", MatrixRow, 4),
        ("A C\nG 1 0\n", MatrixRow, 2),
        ("A C\n1 0\n0 1\n", MatrixRow, 2),
        ("A C\nAC 1 0\n", MatrixRow, 2),
        ("A C\nA 1\n", MatrixScore, 2),
        ("A C\nA 1 0 0\n", MatrixScore, 2),
        ("A C\nA 1 0\nC 0 128\n", MatrixScore, 3),
        ("A C\nA -129 0\n", MatrixScore, 2),
        ("A C\nA 1.5 0\n", MatrixScore, 2),
    ] {
        let error = Matrix::parse(None, text).unwrap_err();
        assert_eq!((error.kind(), error.detail()), (kind, line), "{text}");
    }
}

#[test]
fn a_damaged_text_is_read_or_refused_at_one_of_its_lines() {
    let whole = text(&NUC_4_4, b"ACGTN", b"ACGTN".iter().copied());
    let mut random = Random(1);
    for edits in (1..4).cycle().take(3000) {
        let damaged = random.mutate(whole.as_bytes(), b"\n\r #-+09AUa\0\xff", edits);
        let lines = damaged.split(|&byte| byte == b'\n').count() as u64;
        if let Err(error) = Matrix::parse(None, &damaged) {
            assert!((1..=lines).contains(&error.detail()), "{}", damaged.escape_ascii());
        }
    }
}
