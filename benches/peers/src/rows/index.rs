use crate::bench::Bench;

pub fn run(_: &mut Bench) {}
