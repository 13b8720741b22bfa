//! The Fibonacci word, which is full of repeats at every scale.

pub fn fibonacci(len: usize) -> Vec<u8> {
    let (mut word, mut shorter) = (b"AC".to_vec(), 1);
    while word.len() < len {
        let longer = word.len();
        word.extend_from_within(..shorter);
        shorter = longer;
    }
    word.truncate(len);
    word
}
