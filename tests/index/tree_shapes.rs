//! Navigation and repeats, in suffix trees and suffix arrays alike.

use bordure::formats::{Dot, Format};
use bordure::index::{
    Bisection, Index, IndexKind, IndexOptions, Node, RepeatKind, TreeView, suffix_array,
};
use bordure::mem::Verify;
use bordure::{Alphabet, ErrorKind, Strands};

use crate::support::{Guarded, Random};
use crate::tree_reference::{Described, Plain, builds, cases, letters};
use crate::{assert_answers, image_of, scan, unnamed};

fn described(tree: TreeView<'_>, node: Node) -> Described {
    let mut places: Vec<_> = tree.leaves(node).map(|hit| (hit.record, hit.start)).collect();
    places.sort();
    (tree.label(node).collect(), node.is_leaf(), places)
}

fn sorted(tree: TreeView<'_>, nodes: impl IntoIterator<Item = Node>) -> Vec<Described> {
    let mut nodes: Vec<_> = nodes.into_iter().map(|node| described(tree, node)).collect();
    nodes.sort();
    nodes
}

/// Every node, having checked each way to reach it and to leave it.
fn walk(tree: TreeView<'_>) -> Vec<Node> {
    let (mut nodes, mut unseen) = (Vec::new(), vec![tree.root()]);
    assert_eq!(tree.parent(tree.root()), None);
    while let Some(node) = unseen.pop() {
        let word: Vec<_> = tree.label(node).collect();
        let link = word.get(1..).filter(|_| !node.is_leaf()).and_then(|rest| tree.locus(rest));
        assert_eq!(tree.suffix_link(node), link);
        let mut firsts = Vec::new();
        for child in tree.children(node) {
            assert_eq!(tree.parent(child), Some(node));
            let first = tree.label_from(child, node.depth()).next();
            if let Some(first) = first {
                assert_eq!(tree.child(node, first), Some(child));
                assert_eq!(tree.locus([&word[..], &[first]].concat()), Some(child));
            }
            firsts.push(first.map_or(256, u16::from));
            unseen.push(child);
        }
        assert!(firsts.is_sorted());
        for letter in *b"ACGT" {
            assert_eq!(tree.child(node, letter).is_some(), firsts.contains(&letter.into()));
        }
        nodes.push(node);
    }
    nodes
}

#[test]
fn the_papers_repeats_are_the_inner_nodes() {
    let long = "A AB ABBB B BA BAB BB BBA BBB BBBA BBBB BBBBB";
    for (text, expected) in [("ACTACT", "ACT CT T"), ("ACAC", "AC C"), ("BBBBBABABBBAABBBBB", long)]
    {
        for options in builds(Alphabet::Bytes) {
            let index = Index::new(&unnamed(&[text]), &options).unwrap();
            let tree = index.tree().unwrap();
            let repeats = sorted(tree, tree.repeats(RepeatKind::RightMaximal, 0));
            let words: Vec<_> =
                repeats.into_iter().map(|node| String::from_utf8(node.0).unwrap()).collect();
            assert_eq!(words.join(" "), expected);
        }
    }
}

#[test]
fn trees_are_those_of_the_trie_and_of_brute_force() {
    for (alphabet, sequences, _) in cases(240) {
        let records = unnamed(&sequences);
        let expected = Plain::brute_force(alphabet, &records).described();
        if sequences.iter().all(|sequence| sequence.len() < 50) {
            assert_eq!(Plain::trie(alphabet, &records).described(), expected);
        }
        let right_maximal: Vec<_> =
            expected.iter().filter(|node| !node.1 && !node.0.is_empty()).cloned().collect();
        let texts: Vec<_> = sequences.iter().map(|sequence| letters(alphabet, sequence)).collect();
        let before =
            |&(record, start): &(u32, u64)| texts[record as usize][start.checked_sub(1)? as usize];
        let mut maximal = right_maximal.clone();
        maximal.retain(|(word, _, places)| {
            word.len() >= 2
                && places
                    .iter()
                    .any(|place| before(place).is_none() || before(place) != before(&places[0]))
        });
        let longest = right_maximal.iter().rev().max_by_key(|node| node.0.len());

        for options in builds(alphabet) {
            let image = image_of(&records, &options);
            let index = Index::open(&image, Verify::Checksum).unwrap();
            let tree = index.tree().unwrap();
            assert_eq!(sorted(tree, walk(tree)), expected);
            assert_eq!(sorted(tree, tree.repeats(RepeatKind::RightMaximal, 1)), right_maximal);
            assert_eq!(sorted(tree, tree.repeats(RepeatKind::Maximal, 2)), maximal);
            assert_eq!(tree.longest_repeat().map(|node| described(tree, node)).as_ref(), longest);
        }
    }
}

#[test]
fn every_search_finds_what_a_scan_does() {
    for (alphabet, sequences, query) in cases(240) {
        let records = unnamed(&sequences);
        let words: Vec<_> = [1, 2, 5, 17].iter().flat_map(|&len| query.chunks(len)).collect();
        let strands = if alphabet == Alphabet::Dna { Strands::Both } else { Strands::Forward };
        let expected = scan(&records, alphabet, &words, strands);
        for options in builds(alphabet) {
            let index = Index::new(&records, &options).unwrap();
            assert_answers(&index, &words, strands, &expected);
            let tree = index.tree().unwrap();
            for word in &words {
                let locus = tree.locus(word);
                assert_eq!(Ok(locus.map_or(0, Node::count)), index.count(word, Strands::Forward));
                let is_array = index.kind() == IndexKind::SuffixArray;
                let expected =
                    if is_array { Ok(locus) } else { Err(ErrorKind::Unsupported.into()) };
                assert_eq!(tree.locus_by(word, Bisection::Plain), expected);
                assert_eq!(tree.locus_by(word, Bisection::WithLcp), expected);
            }
        }
    }
}

#[test]
fn a_small_tree_is_drawn_with_its_links() {
    for options in builds(Alphabet::Dna) {
        let index = Index::new(&unnamed(&["ACAC"]), &options).unwrap();
        let size = index.graph_size().unwrap();
        assert_eq!((size.states, size.edges), (7, 6));
        let graph = String::from_utf8(Dot::of_index(&index).unwrap().to_vec()).unwrap();
        for line in [
            "0 -> 5 [label=\"AC\"]",
            "5 -> 1 [label=\"AC$\"]",
            "7 -> 4 [label=\"$\"]",
            "5 -> 7 [style=dashed",
            "7 -> 0 [style=dashed",
            "4 [shape=doublecircle, xlabel=\"#3\"]",
        ] {
            assert!(graph.contains(line), "{line} in {graph}");
        }
    }
}

#[test]
fn an_fm_index_has_no_tree() {
    let index = Index::new(&unnamed(&["ACGT"]), &IndexOptions::new(Alphabet::Dna)).unwrap();
    assert_eq!(index.tree().unwrap_err().kind(), ErrorKind::Unsupported);
}

fn lcp(text: &[u8], suffixes: &[u32]) -> bordure::Result<Vec<u32>> {
    let mut workspace = Guarded::dirty(suffix_array::lcp_size(text.len())?.minimum);
    let mut lengths = vec![u32::MAX; text.len()];
    suffix_array::lcp(text, suffixes, &mut lengths, &mut workspace).map(|()| lengths)
}

#[test]
fn the_bare_lcp_array_is_what_neighbours_share() {
    assert_eq!(
        lcp(b"CTATATTAT", &[7, 2, 4, 0, 8, 6, 1, 3, 5]).unwrap(),
        [0, 2, 2, 0, 0, 1, 3, 3, 1]
    );
    assert_eq!(lcp(b"AC", &[0, 2]), Err(ErrorKind::OutOfRange.into()));
    assert_eq!(lcp(b"AC", &[0]), Err(ErrorKind::OutOfRange.into()));
    assert!(lcp(b"AAAA", &[1, 1, 3, 1]).is_ok());
    for len in 0..200 {
        let text = Random(len as u64).sequence(b"\0\0\0a", len);
        let suffixes = suffix_array::of(&text).unwrap();
        let shared = |row: usize| {
            let [ours, theirs] =
                [row, row.checked_sub(1)?].map(|row| &text[suffixes[row] as usize..]);
            Some(ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count() as u32)
        };
        assert_eq!(
            lcp(&text, &suffixes),
            Ok((0..len).map(|row| shared(row).unwrap_or(0)).collect())
        );
    }
}
