//! The one matcher: it sizes, builds and opens an image, and hands a search to the right engine.

use super::MatcherOptions;
use super::approx::{Approx, ApproxPlan, ApproxSearch};
use super::exact::{Exact, ExactPlan, ExactSearch};
use super::pattern::{Pattern, PatternPlan, PatternView};
use crate::error::Result;
use crate::hits::{Hits, Sink, Source};
use crate::mem::{Buffer, Image, ImagePlan, Kind, Size, State, Verify};

/// A compiled pattern. Any number of threads can search with it.
///
/// ```
/// # #[cfg(feature = "alloc")] {
/// use bordure::Alphabet;
/// use bordure::search::{Matcher, MatcherOptions};
///
/// let matcher = Matcher::new("GATTACA", &MatcherOptions::new(Alphabet::Dna).max_errors(1))?;
/// let hits: Vec<_> = matcher.search("ccGATACAcc").map(|hit| (hit.range(), hit.distance)).collect();
/// assert_eq!(hits, [(2..8, 1)]);
/// # }
/// # Ok::<(), bordure::Error>(())
/// ```
#[derive(Debug)]
pub struct Matcher<'a> {
    pattern: PatternView<'a>,
    engine: Engine<'a>,
    image: Image<'a>,
}

#[derive(Debug)]
enum Engine<'a> {
    Exact(Exact<'a>),
    Approx(Approx<'a>),
}

enum EnginePlan {
    Exact(ExactPlan),
    Approx(ApproxPlan),
}

struct Plan<'a> {
    given: Pattern<'a>,
    image: ImagePlan,
    pattern: PatternPlan,
    engine: EnginePlan,
}

impl<'a> Plan<'a> {
    fn new(pattern: &'a [u8], options: &MatcherOptions) -> Result<Self> {
        let given = Pattern::checked(pattern, options)?;
        let exact = given.max_errors() == 0;
        let sections = if exact { ExactPlan::SECTIONS } else { ApproxPlan::SECTIONS };
        let mut image = ImagePlan::new(Kind::Matcher, PatternPlan::SECTIONS + sections);
        let pattern = PatternPlan::new(&given, &mut image);
        let engine = if exact {
            EnginePlan::Exact(ExactPlan::new(&given, &mut image))
        } else {
            EnginePlan::Approx(ApproxPlan::new(&given, &mut image))
        };
        Ok(Self { given, image, pattern, engine })
    }

    fn write<'b>(&self, buffer: Buffer<'b>) -> Result<Image<'b>> {
        let (mut writer, _) = self.image.write(buffer)?;
        let mut sections = writer.sections();
        let pattern = self.pattern.write(&self.given, &mut sections);
        match &self.engine {
            EnginePlan::Exact(plan) => plan.write(&pattern, &mut sections),
            EnginePlan::Approx(plan) => plan.write(&pattern, &mut sections),
        }
        Ok(writer.seal())
    }
}

impl<'a> Matcher<'a> {
    /// The size of the buffer that [`build`](Self::build) needs.
    pub fn size(pattern: impl AsRef<[u8]>, options: &MatcherOptions) -> Result<Size> {
        Plan::new(pattern.as_ref(), options)?.image.size().map(Size::exactly)
    }

    /// Compiles `pattern` into `buffer`, in time linear in its length.
    ///
    /// It must have from 1 to 2²⁸ − 1 letters, all of the alphabet.
    pub fn build(
        pattern: impl AsRef<[u8]>,
        options: &MatcherOptions,
        buffer: impl Into<Buffer<'a>>,
    ) -> Result<Self> {
        Self::view(Plan::new(pattern.as_ref(), options)?.write(buffer.into())?)
    }

    /// Views an [`image`](Self::image) that was built earlier, on any machine. It needs 8-byte alignment.
    pub fn open(image: &'a [u8], verify: Verify) -> Result<Self> {
        Self::view(Image::open(image, Kind::Matcher, verify)?)
    }

    fn view(image: Image<'a>) -> Result<Self> {
        let pattern = PatternView::open(&image)?;
        let engine = match pattern.get() {
            pattern if pattern.max_errors() == 0 => Engine::Exact(Exact::open(&image, &pattern)?),
            pattern => Engine::Approx(Approx::open(&image, &pattern)?),
        };
        Ok(Self { pattern, engine, image })
    }

    /// The matcher as bytes, to store or to link into firmware.
    pub fn image(&self) -> &[u8] {
        self.image.bytes()
    }

    /// The size of the state that [`search_in`](Self::search_in) needs, for any text.
    pub fn search_size(&self) -> Size {
        match &self.engine {
            Engine::Exact(exact) => exact.state_size(&self.pattern.get()),
            Engine::Approx(_) => Approx::state_size(&self.pattern.get()),
        }
    }

    /// The hits in `text`, overlapping ones too, ordered by end, then strand, then start.
    ///
    /// For n letters of text and m of pattern, an exact search takes O(n), or O(n⌈m/64⌉) with IUPAC
    /// codes or wildcards. One within k errors takes O(n⌈m/64⌉), and O(m⌈k/32⌉) for each start that it
    /// has to find.
    pub fn search_in<'s>(
        &'s self,
        text: &'s (impl AsRef<[u8]> + ?Sized),
        state: impl Into<Buffer<'s>>,
    ) -> Result<Hits<Search<'s>>> {
        self.start(text.as_ref(), state.into()).map(Hits::new)
    }

    /// [`search_in`](Self::search_in), with the state on the heap.
    #[cfg(feature = "alloc")]
    pub fn search<'s>(&'s self, text: &'s (impl AsRef<[u8]> + ?Sized)) -> Hits<Search<'s>> {
        Hits::new(self.start_with(text.as_ref(), State::owned(self.search_size())))
    }

    pub(crate) fn start<'s>(&'s self, text: &'s [u8], state: Buffer<'s>) -> Result<Search<'s>> {
        Ok(self.start_with(text, State::borrowed(state, self.search_size())?))
    }

    fn start_with<'s>(&'s self, text: &'s [u8], state: State<'s>) -> Search<'s> {
        let pattern = self.pattern.get();
        let engine = match &self.engine {
            Engine::Exact(exact) => Searching::Exact(ExactSearch::new(exact, pattern, text)),
            Engine::Approx(approx) => Searching::Approx(ApproxSearch::new(approx, pattern, text)),
        };
        Search { engine, state }
    }
}

#[cfg(feature = "alloc")]
impl Matcher<'static> {
    /// Compiles `pattern` on the heap.
    pub fn new(pattern: impl AsRef<[u8]>, options: &MatcherOptions) -> Result<Self> {
        let plan = Plan::new(pattern.as_ref(), options)?;
        Self::view(Image::owned(plan.image.size()?, |buffer| plan.write(buffer))?)
    }

    /// Checks and copies an [`image`](Self::image), which needs no alignment.
    pub fn from_bytes(image: &[u8]) -> Result<Self> {
        Self::view(Image::copied(image, Kind::Matcher)?)
    }
}

/// A matcher's place in a text: the source of its [`Hits`].
#[derive(Debug)]
pub struct Search<'a> {
    engine: Searching<'a>,
    state: State<'a>,
}

#[derive(Debug)]
enum Searching<'a> {
    Exact(ExactSearch<'a>),
    Approx(ApproxSearch<'a>),
}

impl Source for Search<'_> {
    fn pour(&mut self, sink: &mut Sink<'_>) {
        match &mut self.engine {
            Searching::Exact(search) => search.pour(self.state.words(), sink),
            Searching::Approx(search) => search.pour(self.state.words(), sink),
        }
    }
}
