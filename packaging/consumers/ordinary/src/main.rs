use bordure::Alphabet;
use bordure::search::{Matcher, MatcherOptions};

fn main() -> bordure::Result<()> {
    let matcher = Matcher::new("GATTACA", &MatcherOptions::new(Alphabet::Dna))?;
    println!("{}", matcher.search("ccGATTACAggGATTACA").count());
    Ok(())
}
