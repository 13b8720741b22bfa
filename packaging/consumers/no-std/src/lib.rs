#![no_std]

use bordure::Alphabet;
use bordure::mem::Aligned;
use bordure::search::{Matcher, MatcherOptions};

fn count() -> bordure::Result<usize> {
    let (mut buffer, mut state) = (Aligned::<4096>::new(), Aligned::<4096>::new());
    let matcher = Matcher::build("GATTACA", &MatcherOptions::new(Alphabet::Dna), &mut buffer)?;
    Ok(matcher.search_in("ccGATTACAggGATTACA", &mut state)?.count())
}

#[unsafe(no_mangle)]
pub extern "C" fn count_hits() -> usize {
    count().unwrap_or(0)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    unsafe extern "C" {
        safe fn abort() -> !;
    }
    abort()
}
