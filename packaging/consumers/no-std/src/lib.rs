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

/// The `core` of a hosted target names this, though nothing here unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
