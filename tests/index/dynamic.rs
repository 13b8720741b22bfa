//! The dynamic index under edits, against a rebuild.

use bordure::index::{Capacity, Editor, Index, IndexKind, IndexOptions};
use bordure::mem::Verify;
use bordure::{Alphabet, ErrorKind, Record, Strands};

use crate::support::{Guarded, Random, at_every_level, lambda};
use crate::{assert_answers, found, image_of, repetitive};

#[derive(Clone, Debug)]
enum Edit {
    Add(Vec<u8>, Vec<u8>),
    Remove(usize),
    Insert(usize, usize, Vec<u8>),
    Delete(usize, usize, usize),
    Substitute(usize, usize, Vec<u8>),
}

impl Edit {
    fn apply(&self, editor: &mut Editor<'_>) -> Result<(), ErrorKind> {
        let next = editor.index().record_count();
        match *self {
            Self::Add(ref name, ref letters) => {
                editor.add_record(name, letters).map(|number| assert_eq!(number, next))
            }
            Self::Remove(record) => editor.remove_record(record as u32),
            Self::Insert(record, at, ref letters) => {
                editor.insert(record as u32, at as u64, letters)
            }
            Self::Delete(record, at, len) => {
                editor.delete(record as u32, at as u64..(at + len) as u64)
            }
            Self::Substitute(record, at, ref letters) => {
                editor.substitute(record as u32, at as u64, letters)
            }
        }
        .map_err(|error| error.kind())
    }
}

/// The names and letters that an editor should hold.
#[derive(Clone, Default)]
struct Model(Vec<(Vec<u8>, Vec<u8>)>);

impl Model {
    fn of(sequences: &[impl AsRef<[u8]>]) -> Self {
        Self(
            sequences
                .iter()
                .map(|letters| (b"first".to_vec(), letters.as_ref().to_vec()))
                .collect(),
        )
    }

    fn records(&self) -> Vec<Record<'_>> {
        self.0.iter().map(|(name, letters)| Record::new(name, letters)).collect()
    }

    fn held(&self) -> Capacity {
        Capacity {
            letters: self.0.iter().map(|record| record.1.len()).sum(),
            records: self.0.len(),
            name_bytes: self.0.iter().map(|record| record.0.len()).sum(),
        }
    }

    fn editor(&self, options: IndexOptions<'_>, capacity: Capacity) -> Editor<'static> {
        let built = Index::new(&self.records(), &options.kind(IndexKind::Dynamic)).unwrap();
        Editor::from_index(&built, capacity).unwrap()
    }

    /// An edit within the records. Its letters are often a copy of some, which makes repeats.
    fn draw(&self, random: &mut Random, letters: &[u8], longest: usize) -> Edit {
        let most = random.pick(&[2, 2, 4, longest + 1]);
        let (len, record) = (random.below(most), random.below(self.0.len().max(1)));
        let old = self.0.get(record).map_or(&[][..], |record| &record.1);
        let new = match random.below(3) {
            0 => old.iter().copied().skip(random.below(old.len() + 1)).take(len).collect(),
            _ => random.sequence(letters, len),
        };
        let inside = random.below(old.len() + 1);
        let at = random.pick(&[0, old.len(), inside, inside, inside, inside]);
        match if self.0.is_empty() { 0 } else { random.below(24) } {
            0 | 1 => Edit::Add((0..random.below(9)).map(|_| random.word() as u8).collect(), new),
            2 => Edit::Remove(record),
            3..12 => Edit::Insert(record, at, new),
            12..17 => Edit::Delete(record, at, len.min(old.len() - at)),
            _ => Edit::Substitute(record, at, new[..new.len().min(old.len() - at)].to_vec()),
        }
    }

    /// Makes the edit on both sides if the result fits, and otherwise expects a refusal.
    fn edit(&mut self, editor: &mut Editor<'_>, edit: Edit) -> bool {
        let (mut next, outcome) = (self.clone(), edit.apply(editor));
        match edit {
            Edit::Add(name, letters) => next.0.push((name, letters)),
            Edit::Remove(record) => drop(next.0.remove(record)),
            Edit::Insert(record, at, letters) => drop(next.0[record].1.splice(at..at, letters)),
            Edit::Delete(record, at, len) => drop(next.0[record].1.drain(at..at + len)),
            Edit::Substitute(record, at, letters) => {
                next.0[record].1[at..][..letters.len()].copy_from_slice(&letters)
            }
        }
        let (held, most) = (next.held(), editor.capacity());
        let fits = held.letters <= most.letters
            && held.records <= most.records
            && held.name_bytes <= most.name_bytes;
        assert_eq!(outcome, if fits { Ok(()) } else { Err(ErrorKind::Full) });
        if fits {
            *self = next;
        }
        assert_eq!(editor.held(), self.held());
        fits
    }

    /// Holds the records, their letters, and the hits of every letter and of some words against a rebuild.
    fn check(&self, index: &Index<'_>, random: &mut Random) {
        let rebuilt =
            Index::new(&self.records(), &IndexOptions::new(index.alphabet()).sampling(2)).unwrap();
        assert!(index.records().eq(rebuilt.records()));
        for (number, (_, letters)) in (0..).zip(&self.0) {
            let start = random.pick(&[0, letters.len() / 3]);
            let end = random.pick(&[letters.len(), letters.len(), letters.len() / 2]);
            let [ours, theirs] = [index, &rebuilt].map(|index| {
                let mut letters = vec![0; end - start];
                index.extract(number, start as u64, &mut letters).map(|()| letters).unwrap()
            });
            assert!(ours == theirs, "record {number}");
        }
        let text: Vec<u8> =
            self.0.iter().flat_map(|record| &record.1).chain(b"A").copied().collect();
        let letters = std::collections::BTreeSet::from_iter(text.chunks(1));
        let words = [2, 3, 5, 9, 30, 200].map(|len| {
            let start = random.below(text.len());
            &text[start..text.len().min(start + len)]
        });
        let queries = Vec::from_iter(letters.into_iter().chain(words));
        let mut expected =
            Vec::from_iter(rebuilt.locate_batch(&queries, Strands::Forward).unwrap().map(found));
        expected.sort();
        assert_answers(index, &queries, Strands::Forward, &expected);
    }
}

fn alphabets() -> [(Alphabet, Vec<u8>); 6] {
    [
        (Alphabet::Dna, b"ACGT".to_vec()),
        (Alphabet::Dna, b"AAAAAAAT".to_vec()),
        (Alphabet::Dna, b"ACGTacguNNNNR".to_vec()),
        (Alphabet::Protein, b"ACDEFGHIKLMNPQRSTVWYZacd*-".to_vec()),
        (Alphabet::Bytes, b"\0\xff".to_vec()),
        (Alphabet::Bytes, (0..=255).collect()),
    ]
}

#[test]
fn every_edit_leaves_the_answers_of_a_rebuild() {
    let (mut random, mut refused) = (Random(2009), 0);
    for (alphabet, letters) in alphabets() {
        for sampling in [1, 2, 5, 32] {
            let capacity = Capacity { letters: 400, records: 6, name_bytes: 20 };
            let options = IndexOptions::new(alphabet).sampling(sampling);
            let mut buffer = Guarded::dirty(Editor::size(&options, capacity).unwrap().minimum);
            let mut editor = Editor::new_in(&options, capacity, &mut buffer).unwrap();
            let mut model = Model::default();
            for _ in 0..200 {
                let edit = model.draw(&mut random, &letters, 150);
                refused += usize::from(!model.edit(&mut editor, edit));
                model.check(&editor.index(), &mut random);
            }
        }
    }
    assert!((100..1000).contains(&refused), "{refused}");
}

#[test]
fn edits_in_runs_repeats_and_equal_records_reorder_them() {
    let mut random = Random(2010);
    for text in repetitive(400).into_iter().chain([[&b"AC"[..], &[b'N'; 400], b"GT"].concat()]) {
        let mut model = Model::of(&[&text[..], b"", &text, &text[100..]]);
        let capacity = Capacity { letters: 2000, records: 8, name_bytes: 99 };
        let mut editor = model.editor(IndexOptions::new(Alphabet::Dna).sampling(4), capacity);
        for _ in 0..50 {
            let edit = model.draw(&mut random, b"ACGTN", 20);
            model.edit(&mut editor, edit);
            model.check(&editor.index(), &mut random);
        }
    }
}

/// With every second position sampled, each tree grows to three levels of nodes, or two for bytes' rows.
#[test]
fn an_index_grows_to_its_capacity_churns_there_and_shrinks_to_nothing() {
    let mut random = Random(16);
    let [dna, _, _, protein, _, bytes] = alphabets();
    for ((alphabet, letters), most) in [(dna, 90_000), (protein, 9000), (bytes, 24_000)] {
        let capacity = Capacity { letters: most, records: 3, name_bytes: 24 };
        let mut editor = Editor::new(&IndexOptions::new(alphabet).sampling(2), capacity).unwrap();
        let mut model = Model::default();
        for _ in 0..2 {
            assert!(model.edit(&mut editor, Edit::Add(vec![], vec![])));
            for round in 0..150 {
                let (len, room) = (model.0[0].1.len(), most - model.held().letters);
                let new = random.sequence(&letters, room.min(most / 50));
                assert!(model.edit(&mut editor, Edit::Insert(0, random.below(len + 1), new)));
                if model.held().letters == most && round < 149 {
                    assert!(!model.edit(&mut editor, Edit::Insert(0, 0, b"A".to_vec())));
                    let len = random.below(most / 100);
                    model.edit(&mut editor, Edit::Delete(0, random.below(most - len), len));
                }
            }
            assert_eq!(editor.held().letters, most);
            model.check(&editor.index(), &mut random);
            for kept in [most / 3, 300] {
                while let len = model.0[0].1.len()
                    && len > kept
                {
                    model.edit(&mut editor, Edit::Delete(0, random.below(len - 250), 250));
                }
                model.check(&editor.index(), &mut random);
            }
            model.edit(&mut editor, Edit::Remove(0));
            model.check(&editor.index(), &mut random);
        }
    }
}

#[test]
fn single_letters_at_one_place_keep_the_samples_dense_and_within_their_room() {
    let mut random = Random(5);
    for place in [|_| 0, |len| len / 2, |len| len] as [fn(usize) -> usize; 3] {
        let mut model = Model::of(&[""]);
        let capacity = Capacity { letters: 3000, ..model.held() };
        let mut editor = model.editor(IndexOptions::new(Alphabet::Dna).sampling(3), capacity);
        for len in 0..3000 {
            assert!(
                model.edit(&mut editor, Edit::Insert(0, place(len), random.sequence(b"ACGT", 1)))
            );
        }
        model.check(&editor.index(), &mut random);
        for len in (500..3000).rev() {
            model.edit(&mut editor, Edit::Delete(0, place(len), 1));
        }
        model.check(&editor.index(), &mut random);
    }
}

#[test]
fn many_records_come_and_go_with_their_names() {
    let mut random = Random(33);
    let capacity = Capacity { letters: 2400, records: 600, name_bytes: 3000 };
    let mut editor = Editor::new(&IndexOptions::new(Alphabet::Dna), capacity).unwrap();
    let mut model = Model::default();
    for number in 0..2500 {
        if number >= 600 {
            model.edit(&mut editor, Edit::Remove(random.below(600)));
        }
        let letters = random.sequence(b"ACGT", number % 5);
        assert!(model.edit(&mut editor, Edit::Add(format!("r{number:04}").into(), letters)));
        if number % 250 == 249 {
            model.check(&editor.index(), &mut random);
        }
    }
    for left in (1..=600).rev() {
        model.edit(&mut editor, Edit::Remove(random.below(left)));
    }
    model.check(&editor.index(), &mut random);
}

#[test]
fn a_refused_edit_changes_no_byte() {
    let (model, dna) = (Model::of(&["GATTACA", "TTAG"]), IndexOptions::new(Alphabet::Dna));
    let roomy = Capacity { letters: 12, records: 3, name_bytes: 11 };
    let bytes = |letters: &str| letters.as_bytes().to_vec();
    for (capacity, edit, cause) in [
        (roomy, Edit::Insert(0, 3, bytes("AC")), ErrorKind::Full),
        (roomy, Edit::Add(bytes("x"), bytes("AC")), ErrorKind::Full),
        (roomy, Edit::Add(bytes("xy"), bytes("A")), ErrorKind::Full),
        (model.held(), Edit::Add(vec![], vec![]), ErrorKind::Full),
        (roomy, Edit::Remove(2), ErrorKind::OutOfRange),
        (roomy, Edit::Insert(2, 0, vec![]), ErrorKind::OutOfRange),
        (roomy, Edit::Insert(1, 5, bytes("A")), ErrorKind::OutOfRange),
        (roomy, Edit::Delete(0, 6, 2), ErrorKind::OutOfRange),
        (roomy, Edit::Substitute(1, 3, bytes("AA")), ErrorKind::OutOfRange),
        (roomy, Edit::Substitute(1, usize::MAX, bytes("AA")), ErrorKind::OutOfRange),
    ] {
        let mut editor = model.editor(dna, capacity);
        assert_eq!((edit.apply(&mut editor), editor.held()), (Err(cause), model.held()));
        assert!(editor.seal().image() == model.editor(dna, capacity).seal().image());
    }
}

#[test]
fn a_sealed_image_opens_and_is_edited_again_with_more_room() {
    let (mut random, mut model) = (Random(7), Model::of(&[&lambda()[..9000]]));
    let mut editor = model.editor(IndexOptions::new(Alphabet::Dna), model.held());
    assert!(model.edit(&mut editor, Edit::Substitute(0, 4000, b"NNAC".to_vec())));
    assert!(editor.index().image().is_empty());

    let larger = Capacity { letters: 9003, ..model.held() };
    let mut editor = Editor::from_index(&editor.index(), larger).unwrap();
    assert!(model.edit(&mut editor, Edit::Insert(0, 17, b"TTT".to_vec())));
    let image = Guarded::copy_of(editor.seal().image());
    let index = Index::open(&image, Verify::Checksum).unwrap();
    assert_eq!((index.kind(), Capacity::of(&index)), (IndexKind::Dynamic, larger));
    model.check(&index, &mut random);

    let mut editor = Editor::from_index(&index, Capacity { records: 2, ..larger }).unwrap();
    assert!(model.edit(&mut editor, Edit::Add(vec![], vec![])));
    model.check(&editor.index(), &mut random);
}

#[test]
fn an_editor_that_cannot_start_says_why() {
    let (records, dna) = ([Record::new("toy", "GATTACA")], IndexOptions::new(Alphabet::Dna));
    let [fm, dynamic] =
        [dna, dna.kind(IndexKind::Dynamic)].map(|options| Index::new(&records, &options).unwrap());
    let held = Capacity::of(&dynamic);
    let needed = Editor::from_index_size(&dynamic, held).unwrap().minimum;
    let cause = |started: bordure::Result<Editor<'_>>| started.unwrap_err().kind();
    assert_eq!(cause(Editor::from_index(&fm, held)), ErrorKind::Unsupported);
    assert_eq!(
        cause(Editor::from_index(&dynamic, Capacity { letters: 6, ..held })),
        ErrorKind::Full
    );
    assert_eq!(
        cause(Editor::from_index_in(&dynamic, held, &mut Guarded::dirty(needed - 8))),
        ErrorKind::BufferTooSmall
    );
    assert_eq!(cause(Editor::new(&dna.sampling(0), held)), ErrorKind::BadOption);
    assert_eq!(cause(Editor::new(&dna.bidirectional(true), held)), ErrorKind::BadOption);
    assert_eq!(
        cause(Editor::new(&dna, Capacity { letters: u32::MAX as usize, ..held })),
        ErrorKind::TooLarge
    );
    assert_eq!(
        cause(Editor::new(&dna, Capacity { name_bytes: usize::MAX, ..held })),
        ErrorKind::TooLarge
    );
}

#[test]
fn a_letter_takes_the_bytes_that_the_manual_says() {
    let text = Random(1).sequence(b"ACGT", 400_000);
    for (alphabet, tenths) in
        [(Alphabet::Dna, [13, 28]), (Alphabet::Protein, [20, 49]), (Alphabet::Bytes, [30, 83])]
    {
        let options = IndexOptions::new(alphabet).kind(IndexKind::Dynamic);
        let index = Index::new(&[Record::new("", &text)], &options).unwrap();
        let sizes = [
            index.image().len(),
            Editor::from_index_size(&index, Capacity::of(&index)).unwrap().minimum,
        ];
        let near = |side: usize| sizes[side].abs_diff(tenths[side] * 40_000) < tenths[side] * 1600;
        assert!(near(0) && near(1), "{sizes:?}");
    }
}

#[test]
fn the_bytes_depend_on_neither_the_level_nor_the_buffer() {
    let capacity = Capacity { letters: 4000, records: 9, name_bytes: 50 };
    for (alphabet, letters) in alphabets() {
        let options = IndexOptions::new(alphabet).sampling(4);
        let edited = |mut editor: Editor<'_>| {
            let (mut random, mut model) = (Random(64), Model::default());
            for _ in 0..150 {
                let edit = model.draw(&mut random, &letters, 900);
                model.edit(&mut editor, edit);
            }
            editor.seal().image().to_vec()
        };
        let size = Editor::size(&options, capacity).unwrap().minimum;
        let first =
            edited(Editor::new_in(&options, capacity, &mut vec![0_u64; size / 8][..]).unwrap());
        at_every_level(|_| {
            assert!(
                first
                    == edited(
                        Editor::new_in(&options, capacity, &mut Guarded::dirty(size)).unwrap()
                    )
            );
        });
    }
}

#[test]
fn damage_that_is_not_checked_for_harms_neither_queries_nor_edits() {
    let (mut random, mut started, mut stopped) = (Random(404), 0, 0);
    let ask = |index: &Index<'_>| {
        let queries = ["AC", "T", "GATTACA"];
        let total = index.count_batch(&queries, Strands::Forward, &mut [0; 3]).unwrap();
        assert_eq!(
            index.locate_batch(&queries, Strands::Forward).unwrap().map(|_| 1).sum::<u64>(),
            total
        );
        for (number, record) in (0..).zip(index.records()) {
            assert_eq!(index.extract(number, 0, &mut vec![0; record.len as usize]), Ok(()));
        }
    };
    for alphabet in [Alphabet::Dna, Alphabet::Protein, Alphabet::Bytes] {
        let model = Model::of(&[0, 700, 30, 1500].map(|len| random.sequence(b"ACGTACGTN", len)));
        let options = IndexOptions::new(alphabet).kind(IndexKind::Dynamic).sampling(3);
        let sound = image_of(&model.records(), &options);
        for _ in 0..500 {
            let image = crate::images::damaged(&mut random, &sound);
            let Ok(index) = Index::open(&image, Verify::Structure) else { continue };
            ask(&index);
            let capacity = Capacity { letters: 2400, records: 6, name_bytes: 30 };
            let Ok(mut editor) = Editor::from_index(&index, capacity) else { continue };
            started += 1;
            for _ in 0..30 {
                let outcome = model.draw(&mut random, b"ACGT", 300).apply(&mut editor);
                stopped += usize::from(outcome == Err(ErrorKind::DamagedImage));
            }
            ask(&editor.seal());
        }
    }
    assert!(started > 200 && stopped > 20, "{started} {stopped}");
}
